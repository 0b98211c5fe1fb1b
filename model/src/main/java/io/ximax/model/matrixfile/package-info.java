/**
 * Matrices in files, all read into sparse form. A reader reports all that it met as {@code
 * Contents}, and one {@code Workspace} chooses a matrix and finds its {@code Neighbour}s in them.
 */
@Internal
@NullMarked
package io.ximax.model.matrixfile;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
