package io.ximax.studies.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Note;
import java.util.List;
import java.util.Map;

/** The part of a run's answer that belongs to its kind of study. A figure it lacks is NaN. */
public interface Findings {
  /** The merit of the design that the user brought. */
  double baselineMerit();

  double optimizedMerit();

  /** How a table shows a merit. */
  default Cell cell(double merit) {
    return Cell.of(merit);
  }

  /** Whether a note of its run is worth a reader's time, beside the answer. */
  default boolean isNews(Note note) {
    return true;
  }

  /** Whether the way of its merit along the search says anything. */
  default boolean isSearched() {
    return true;
  }

  /** The coupling that a chart of its merit marks, or NaN. */
  default double mark() {
    return Double.NaN;
  }

  /** The optimized gains by name. */
  Map<String, Double> gains();

  /** Whether those are the search's, and not the user's own. */
  default boolean isTuned() {
    return true;
  }

  /** The signed nominal coupling, for the kinds that have one. */
  default double nominal() {
    return Double.NaN;
  }

  /** The names of the kind's own files that belong beside it. */
  List<String> files();

  /** Those among them on which what it says rests. */
  default List<String> proofs() {
    return List.of();
  }

  /** Whether a stored figure is a recomputed one, up to what another version might round. */
  static boolean agree(double stored, double recomputed) {
    return Double.isNaN(stored)
        ? Double.isNaN(recomputed)
        : Math.abs(stored - recomputed) <= 1e-8 * Math.abs(stored);
  }

  /** Its fields of {@code result.json}. */
  ObjectNode toJson();
}
