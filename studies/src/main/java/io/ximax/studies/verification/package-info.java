/** What {@code ximax verify} finds, with its text and its JSON. */
@Internal
@NullMarked
package io.ximax.studies.verification;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
