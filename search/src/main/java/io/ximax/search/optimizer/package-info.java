/**
 * Maximization over a bounded vector, on a ForkJoin pool. A {@link
 * io.ximax.search.optimizer.Search} owns budgets, threads and resumption, so an optimizer is only
 * its algorithm.
 */
@NullMarked
package io.ximax.search.optimizer;

import org.jspecify.annotations.NullMarked;
