/** Study files, the runs that they stand for, and what may change between two versions of one. */
@Internal
@NullMarked
package io.ximax.studies.study;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
