/** JSON for certificates: typed fields, and the system that a file of any format is about. */
@Internal
@NullMarked
package io.ximax.model.certificate.format;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
