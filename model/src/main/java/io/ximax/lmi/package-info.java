/** A primal-dual interior-point solver for linear matrix inequalities with block structure. */
@Internal
@NullMarked
package io.ximax.lmi;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
