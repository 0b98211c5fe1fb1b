/** Matrices in files: MAT, Matrix Market and delimited text. All are read into sparse form. */
@Internal
@NullMarked
package io.ximax.model.matrixfile;

import io.ximax.model.Internal;
import org.jspecify.annotations.NullMarked;
