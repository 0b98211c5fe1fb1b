package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.certificate.Evidence;
import java.util.List;
import java.util.Optional;

/**
 * The greatest decay rate that is proved at the nominal coupling, for all that is declared.
 *
 * @param rate it is 0 without a certificate
 * @param ceiling that of the slowest constant values that a search has found, in floating point
 * @param verdictEvidence what the verdict rests on, unless that is the certificate
 */
@Internal
public record DecayProof(
    double rate,
    Optional<Evidence> certificate,
    double ceiling,
    Stability verdict,
    Optional<Evidence> verdictEvidence,
    List<Note> notes) {}
