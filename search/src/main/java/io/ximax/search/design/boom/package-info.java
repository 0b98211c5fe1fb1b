/** The least spillover of a boom's regulator that still decays fast enough. */
@NullMarked
package io.ximax.search.design.boom;

import org.jspecify.annotations.NullMarked;
