// SPDX-License-Identifier: GPL-2.0
/* Counts CMA allocations exactly. /proc/meminfo also counts the pages that CMA lends out. */
#include <linux/debugfs.h>
#include <linux/tracepoint.h>

#include "socsim.h"

static atomic_t kilobytes;

static void allocated(void *unused, const char *name, unsigned long pfn, const struct page *page,
		      unsigned long count, unsigned int align, int error)
{
	if (page)
		atomic_add(count * PAGE_SIZE / 1024, &kilobytes);
}

static void released(void *unused, const char *name, unsigned long pfn, const struct page *page,
		     unsigned long count)
{
	atomic_sub(count * PAGE_SIZE / 1024, &kilobytes);
}

/* These tracepoints are not exported, and must be found by name. */
static void attach(struct tracepoint *point, void *unused)
{
	if (!strcmp(point->name, "cma_alloc_finish"))
		tracepoint_probe_register(point, allocated, NULL);
	else if (!strcmp(point->name, "cma_release"))
		tracepoint_probe_register(point, released, NULL);
}

void socsim_watch_cma(struct dentry *folder)
{
	for_each_kernel_tracepoint(attach, NULL);
	debugfs_create_atomic_t("cma_kb", 0444, folder, &kilobytes);
}
