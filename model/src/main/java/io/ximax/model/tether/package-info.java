/**
 * The tethered station of Åström and Jacob (1963): two bodies that spin on a cable, whose
 * unstretched length is the only control. Units are SI.
 */
@NullMarked
package io.ximax.model.tether;

import org.jspecify.annotations.NullMarked;
