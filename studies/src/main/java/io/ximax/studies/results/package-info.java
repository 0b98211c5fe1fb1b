/** What runs leave behind, and the shapes in which it is shown: rows, columns and charts. */
@Internal
@NullMarked
package io.ximax.studies.results;

import io.ximax.model.Internal;
import org.jspecify.annotations.NullMarked;
