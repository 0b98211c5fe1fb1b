/** Tests on an aggregate matrix, which has one entry for each block of a system. */
@Internal
@NullMarked
package io.ximax.model.aggregate;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
