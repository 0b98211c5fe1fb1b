/**
 * Matrices in files, all read into sparse form. A format that holds several things becomes a map of
 * {@code Stored} values, and one {@code Workspace} chooses among them for all formats.
 */
@Internal
@NullMarked
package io.ximax.model.matrixfile;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
