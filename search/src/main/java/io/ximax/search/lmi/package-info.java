/** The interface of the library to the solver for linear matrix inequalities. */
@NullMarked
package io.ximax.search.lmi;

import org.jspecify.annotations.NullMarked;
