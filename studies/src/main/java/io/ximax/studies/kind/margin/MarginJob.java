package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Modes;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.system.Partition;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Kind;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Turns the best point of a margin search into a result and its files. */
final class MarginJob {
  private static final String CERTIFICATE = "certificate.json";

  private final MarginProblem problem;
  private final Partition partition;
  private final DesignProblem<MarginDesign> search;
  private final boolean forced;

  private final List<Note> readings;

  private MarginJob(MarginProblem problem, String route, boolean forced, List<Note> readings) {
    this.readings = readings;
    this.problem = problem;
    this.forced = forced;
    partition = problem.model().partition();
    search = problem.searchedBy(route);
  }

  /** Takes the notes on how the model was read, which each of its results repeats. */
  static Kind.Job pose(MarginProblem problem, String route, boolean forced, List<Note> readings) {
    MarginJob job = new MarginJob(problem, route, forced, readings);
    return new Kind.Job(job.search, job::conclude);
  }

  /** A margin that the exact check does not confirm is no result, so the run fails. */
  private Kind.Conclusion conclude(double[] point, String folder) {
    MarginDesign best = search.design(point);
    Assessment assessment = best.assess(forced);
    if (assessment.certificate() instanceof Finding.NotKnown<Certificate> failure) {
      throw new ArithmeticException(failure.reason().text());
    }
    Optional<Certificate> certificate = assessment.certificate().value();
    Map<String, byte[]> files = new LinkedHashMap<>();
    certificate.ifPresent(
        proof ->
            files.put(CERTIFICATE, CertificateFile.toJson(proof).getBytes(StandardCharsets.UTF_8)));
    best.functions().ifPresent(functions -> files.put("design.mat", matFile(best, functions)));
    MarginResult result =
        new MarginResult(
            new MarginResult.Question(
                problem.criterion().name(),
                problem.fixGains(),
                problem.decay(),
                problem.model().coupling().nominal()),
            describe(search.baseline()),
            describe(best),
            assessment.upperBound().orElse(Double.NaN),
            assessment.exactMargin(),
            assessment.nominalCertified(),
            best.claimedMargin().atLimit(),
            certificate.map(proof -> folder + "/" + CERTIFICATE));
    return new Kind.Conclusion(
        best.functions().isPresent(),
        result,
        Stream.concat(assessment.notes().stream(), readings.stream()).toList(),
        files);
  }

  private MarginResult.Design describe(MarginDesign design) {
    Optional<Modes> modes = design.modes().value();
    return new MarginResult.Design(
        design.claimedMargin().value(),
        design.gains(),
        design.functions().map(LyapunovFunctions::g).orElseGet(this::identities),
        modes.map(Modes::decayRate).orElse(Double.NaN),
        modes.map(Modes::eigenvalues).orElse(List.of()));
  }

  private List<DMatrixRMaj> identities() {
    return IntStream.range(0, partition.count())
        .mapToObj(i -> CommonOps_DDRM.identity(partition.size(i)))
        .toList();
  }

  private byte[] matFile(MarginDesign design, LyapunovFunctions functions) {
    double[] gains = design.gains().values().stream().mapToDouble(value -> value).toArray();
    return new MatWriter()
        .matrix("margin", new DMatrixRMaj(new double[] {design.claimedMargin().value()}))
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
