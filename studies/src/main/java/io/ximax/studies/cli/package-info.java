/** The {@code ximax} command. Results go to standard output, and all else to standard error. */
@Internal
@NullMarked
package io.ximax.studies.cli;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
