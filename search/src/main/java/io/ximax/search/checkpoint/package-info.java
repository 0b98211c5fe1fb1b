/**
 * The state of a search, and its storage. No optimizer is saved as such: each is deterministic, so
 * the fitness values that it has seen are enough to bring it back to where it was.
 */
@NullMarked
package io.ximax.search.checkpoint;

import org.jspecify.annotations.NullMarked;
