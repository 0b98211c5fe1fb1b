package io.ximax.model.assessment;

import io.ximax.model.certificate.Evidence;
import java.util.Map;

/**
 * The least coupling that was found at which some constant values of the uncertain parameters,
 * within their ranges there, make the system unstable or miss its decay rate. No margin can pass
 * it.
 *
 * @param margin the magnitude of ξ, rounded up
 * @param parameters those values, in the model's order. A dynamic block e has its gain and its
 *     phase in degrees at the frequency, as {@code e.gain} and {@code e.phase}
 * @param frequency that of the mode that crosses, in radians for each unit of time
 * @param sensitivity for each parameter, by how many percent that margin falls if its range is 1%
 *     wider
 * @param witness the proof of it, already verified in exact arithmetic
 */
public record WorstCase(
    double margin,
    Map<String, Double> parameters,
    double frequency,
    Map<String, Double> sensitivity,
    Evidence witness) {}
