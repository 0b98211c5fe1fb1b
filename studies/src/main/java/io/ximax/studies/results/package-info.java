/** The typed results of runs, and the shapes in which they are shown: tables and charts. */
@Internal
@NullMarked
package io.ximax.studies.results;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
