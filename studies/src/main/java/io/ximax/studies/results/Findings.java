package io.ximax.studies.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Optional;

/** The part of a run's answer that belongs to its kind of study. A figure it lacks is NaN. */
public interface Findings {
  /** The merit of the design that the user brought. */
  double baselineMerit();

  double optimizedMerit();

  /** The optimized gains by name. */
  Map<String, Double> gains();

  /** The signed nominal coupling, for the kinds that have one. */
  default double nominal() {
    return Double.NaN;
  }

  /** The path of its certificate in the study's folder, if it has one. */
  default Optional<String> certificate() {
    return Optional.empty();
  }

  /** Its fields of {@code result.json}. */
  ObjectNode toJson();
}
