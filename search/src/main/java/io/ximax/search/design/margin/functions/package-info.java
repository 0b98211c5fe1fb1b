/** The best G_i at fixed gains, for each criterion that has them. */
@Internal
@NullMarked
package io.ximax.search.design.margin.functions;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
