/** Local ascent within bounds, which the model and the search share. */
@Internal
@NullMarked
package io.ximax.climb;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
