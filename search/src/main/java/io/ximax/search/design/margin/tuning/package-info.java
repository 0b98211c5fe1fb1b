/** Tuning the gains of a system as a whole, against its worst cases and its requirements. */
@Internal
@NullMarked
package io.ximax.search.design.margin.tuning;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
