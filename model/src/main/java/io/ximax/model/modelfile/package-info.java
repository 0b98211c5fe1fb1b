/** Model files, in the equation form and the matrix form, and the built-in ones. */
@NullMarked
package io.ximax.model.modelfile;

import org.jspecify.annotations.NullMarked;
