/** A primal-dual interior-point solver for linear matrix inequalities with block structure. */
@NullMarked
package io.ximax.search.lmi;

import org.jspecify.annotations.NullMarked;
