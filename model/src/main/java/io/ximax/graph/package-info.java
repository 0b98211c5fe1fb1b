/** The patterns of sparse matrices, and orders in which to eliminate them. No numerics. */
@Internal
@NullMarked
package io.ximax.graph;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
