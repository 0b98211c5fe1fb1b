/**
 * The Lyapunov inequality of a system with any blocks and parameters, or none, in either kind of
 * time: its formula, its LMIs, and the search for the longest interval of ξ on which it holds.
 */
@Internal
@NullMarked
package io.ximax.model.inequality;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
