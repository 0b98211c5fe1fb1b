/** What evidence is about: a system, its uncertain blocks and its region, each with its shape. */
@Internal
@NullMarked
package io.ximax.model.certificate.subject;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
