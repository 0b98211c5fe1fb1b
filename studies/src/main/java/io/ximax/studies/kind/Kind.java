package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.search.design.DesignProblem;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A kind of design problem, as studies see it. The batch runner knows nothing more of any. */
public interface Kind {
  /** The value of {@code kind} in a study file. */
  String name();

  /** The keys of a study file that belong to this kind. */
  List<String> keys();

  /** Reads those keys. Paths are relative to a folder. */
  Plan read(Fields fields, Path folder);

  Merit merit();

  /** What tables show beside the merit. */
  List<Column> columns();

  /**
   * More of that, which {@code summary.csv} has last, so that released columns keep their places.
   */
  default List<Column> addedColumns() {
    return List.of();
  }

  /** Reads back what {@link Findings#toJson()} wrote, in this release or an earlier one. */
  Findings findings(JsonNode result);

  /** What some runs with answers have found. They ask one question, and come best first. */
  Answer answer(List<Row> ranked);

  /** The charts that are particular to this kind. */
  List<Chart> charts(Summary summary);

  /** The kind's part of a study file. */
  interface Plan {
    /** The number of cases, which is known before they are made. */
    long size();

    List<Case> cases();

    /** The figure that it optimizes, if that need not be its kind's. */
    default Optional<Merit> merit() {
      return Optional.empty();
    }

    /**
     * Refuses a plan that has a case which cannot be posed. A stored one opens all the same, since
     * an earlier release may have taken it.
     */
    default void check() {}

    /** What was left out of the cases, and why. */
    default List<Note> notes() {
      return List.of();
    }

    /** How its models were read, which the notes of their runs repeat. */
    default Set<Note> readings() {
      return Set.of();
    }

    /** Whether it now asks more of a run than it did when that got its answer. */
    default boolean asksMoreThan(Result.Answered answer) {
      return false;
    }

    /** Refuses a name that cannot be set or swept, and returns it in its plain spelling. */
    String settable(String name, Place place);

    /** The kind's keys with all defaults spelled out. Matrix files go through a store. */
    List<Node.Entry> resolved(UnaryOperator<String> store);
  }

  /**
   * One combination of the kind's own lists.
   *
   * @param digest a hash of all that defines its problem and is not among its settings
   * @param job poses it for a route and some set values
   */
  record Case(
      List<Setting> settings,
      Supplier<String> digest,
      BiFunction<String, Map<String, Double>, Job> job) {
    /** The name of its model, which is every kind's first setting. */
    public String model() {
      return settings.get(0).label();
    }
  }

  /** A design problem, with the way from its best point to a result. */
  interface Job {
    DesignProblem<?> problem();

    /** Takes the best point, and the run's folder relative to the study's. */
    Conclusion conclude(double[] point, String folder);

    /**
     * Whether findings in a folder are about this problem. It is asked only of those that were
     * stored without a digest.
     */
    boolean isSourceOf(Findings findings, Path folder);

    /** Why findings that a release up to 1.1.0 stored no longer stand, if they do not. */
    default Optional<String> doubt(Findings findings, Path folder) {
      return Optional.empty();
    }
  }

  /**
   * What a run found.
   *
   * @param feasible whether any design meets the requirements
   * @param stalled whether the search, if it ended by itself, did so without reaching its own goal
   * @param findings the kind's part of the result
   * @param notes what the user should know of it
   * @param files further files for the run's folder
   */
  record Conclusion(
      boolean feasible,
      boolean stalled,
      Findings findings,
      List<Note> notes,
      Map<String, byte[]> files) {}
}
