package io.ximax.studies.kind;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Limits;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.criteria.UnstableSubsystemException;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.system.Partition;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.results.Json;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/** Turns the best point of a margin search into a verified result and its files. */
final class MarginJob {
  private final MarginProblem problem;
  private final Partition partition;
  private final boolean automatic;
  private final SizeGates gates;
  private final List<String> notes = new ArrayList<>();
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  private MarginJob(MarginProblem problem, boolean automatic, SizeGates gates) {
    this.automatic = automatic;
    this.problem = problem;
    this.gates = gates;
    partition = problem.model().partition();
  }

  static Kind.Job pose(MarginProblem problem, String route, SizeGates gates) {
    DesignProblem<MarginDesign> search = problem.searchedBy(route);
    return new Kind.Job(
        search,
        point ->
            new MarginJob(problem, route.equals(Routes.AUTO), gates)
                .conclude(search.baseline(), search.design(point)));
  }

  private Kind.Findings conclude(MarginDesign baseline, MarginDesign best) {
    Margin margin = best.margin();
    boolean feasible = best.functions().isPresent();
    boolean verified = margin.value() > 0 && gates.allowsCertificate(partition, notes::add);
    double covered = verified ? certify(best) : margin.value();
    if (feasible && margin.value() == 0) {
      notes.add("the margin " + MarginNotes.ZERO_MARGIN);
    }
    notes.addAll(MarginNotes.onGains(problem, best));
    best.functions()
        .ifPresentOrElse(
            functions -> files.put("design.mat", matFile(best, functions)),
            () -> explainInfeasible(best));
    if (margin.atLimit()) {
      notes.add("the margin reached the coupling's limit, where the search for it ends");
    } else if (feasible && automatic && !problem.fitsLmis()) {
      notes.add(
          "the model is too large for the LMIs of this criterion, so auto gives the oversized part"
              + " the better of G = I and the modal G");
    }
    ObjectNode fields = Json.object().put("nominal", problem.model().coupling().nominal());
    fields.set("baseline", describe(baseline));
    fields.set("optimized", describe(best));
    fields.set("upperBound", Json.number(best.upperBound()));
    fields.set("exactMargin", Json.number(gates.exactMargin(best.system(), notes::add)));
    fields
        .put(
            "nominalCertified",
            margin.nominalCertified() && covered >= Math.abs(problem.model().coupling().nominal()))
        .put("atLimit", margin.atLimit())
        .put("verified", verified);
    fields.put("certificate", verified ? "certificate.json" : null);
    return new Kind.Findings(feasible, fields, notes, files);
  }

  /** Adds the verified certificate, and returns the magnitude of ξ that it covers. */
  private double certify(MarginDesign design) {
    Certificate certificate = design.certify();
    files.put(
        "certificate.json", CertificateFile.toJson(certificate).getBytes(StandardCharsets.UTF_8));
    double covered = Math.abs(certificate.end());
    if (covered < 0.999 * design.margin().value()) {
      notes.add(
          "the certificate covers the margin only up to "
              + Numbers.format(covered)
              + ", beyond which its weights leave the range of doubles");
    }
    return covered;
  }

  /** Stable subsystems that still have no functions are a numerical failure, which is thrown. */
  private void explainInfeasible(MarginDesign best) {
    try {
      Analysis.of(best.system()).baseline();
    } catch (UnstableSubsystemException e) {
      notes.add(
          (problem.fixGains()
                  ? ""
                  : "no stabilizing gains were found within the bounds; at the best ones, ")
              + e.getMessage());
    }
  }

  private ObjectNode describe(MarginDesign design) {
    ObjectNode node = Json.object().put("margin", design.margin().value());
    node.set("gains", Json.numbers(design.gains()));
    ArrayNode g = node.putArray("G");
    design
        .functions()
        .map(LyapunovFunctions::g)
        .orElseGet(
            () ->
                IntStream.range(0, partition.count())
                    .mapToObj(i -> Matrices.identity(partition.size(i)))
                    .toList())
        .forEach(matrix -> g.add(Json.matrix(matrix)));
    DMatrixRMaj nominal =
        partition.stateCount() > Limits.EXACT_MARGIN_STATES
            ? null
            : design.system().stateMatrix(problem.model().coupling().nominal());
    if (nominal == null) {
      return node.putNull("decayRate").putNull("eigenvalues");
    }
    List<Complex_F64> values = IrreducibleBlocks.eigenvalues(nominal);
    ArrayNode eigenvalues = node.put("decayRate", -values.get(0).real).putArray("eigenvalues");
    values.forEach(value -> eigenvalues.add(Json.numbers(value.real, value.imaginary)));
    return node;
  }

  private byte[] matFile(MarginDesign design, LyapunovFunctions functions) {
    double[] gains = design.gains().values().stream().mapToDouble(value -> value).toArray();
    return new MatWriter()
        .matrix("margin", new DMatrixRMaj(new double[] {design.margin().value()}))
        .matrix("decay", new DMatrixRMaj(new double[] {problem.decay()}))
        .matrix("gains", DMatrixRMaj.wrap(1, gains.length, gains))
        .texts("gainNames", List.copyOf(design.gains().keySet()))
        .matrices("G", functions.g())
        .matrices("H", functions.h())
        .texts("subsystems", partition.names())
        .texts("states", partition.states())
        .toBytes();
  }
}
