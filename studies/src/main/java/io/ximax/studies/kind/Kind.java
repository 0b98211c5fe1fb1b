package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.search.design.DesignProblem;
import io.ximax.studies.results.Chart;
import io.ximax.studies.results.Column;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Setting;
import io.ximax.studies.results.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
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

  /** The result of a finished run, in words. */
  String answer(Row row);

  /** The charts that are particular to this kind. */
  List<Chart> charts(Summary summary);

  /** The kind's part of a study file. */
  interface Plan {
    /** The number of cases, which is known before they are made. */
    long size();

    List<Case> cases();

    /** What was left out of the cases, and why. */
    default List<String> notes() {
      return List.of();
    }

    /** Refuses a name that cannot be set or swept, and returns it in its plain spelling. */
    String settable(String name, Place place);

    /** The kind's keys with all defaults spelled out. Matrix files go through a store. */
    List<Node.Entry> resolved(UnaryOperator<String> store);
  }

  /** One combination of the kind's own lists. It poses a job for a route and some set values. */
  record Case(List<Setting> settings, BiFunction<String, Map<String, Double>, Job> job) {}

  /** A design problem, with the way from its best point to a result. */
  record Job(DesignProblem<?> problem, Function<double[], Findings> conclude) {}

  /**
   * What a run found.
   *
   * @param feasible whether any design meets the requirements
   * @param fields the kind's fields of the result
   * @param notes what the user should know of it
   * @param files further files for the run's folder
   */
  record Findings(
      boolean feasible, ObjectNode fields, List<String> notes, Map<String, byte[]> files) {}
}
