/** The bound on the classic margin over all G_i and all gains, by branch and bound. */
@Internal
@NullMarked
package io.ximax.search.design.margin.global;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
