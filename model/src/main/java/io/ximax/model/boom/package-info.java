/** The pinhole boom of Greene (1981): a flexible boom on a gimbal, in modal form. */
@NullMarked
package io.ximax.model.boom;

import org.jspecify.annotations.NullMarked;
