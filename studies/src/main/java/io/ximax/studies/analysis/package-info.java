/** What {@code ximax analyze} finds, with its text and its JSON. */
@Internal
@NullMarked
package io.ximax.studies.analysis;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
