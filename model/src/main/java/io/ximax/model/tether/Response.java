package io.ximax.model.tether;

/**
 * How a station answers its release.
 *
 * @param settlingTime the last time at which r is outside its band, or infinity if it ends there
 * @param peakElongation the greatest C/u − 1
 * @param lateDeviation the greatest |r − a| in the last quarter of the horizon
 */
public record Response(double settlingTime, double peakElongation, double lateDeviation) {}
