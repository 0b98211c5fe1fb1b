package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The claim that, for every ξ in every piece, W ≻ 0 and (A + σE) W Eᵀ + E W (A + σE)ᵀ ≺ 0. It
 * proves that E(ξ) x' = A(ξ) x decays faster than exp(−σt) there. A matrix is an array of rows.
 *
 * @param model the model's name
 * @param states the names of the states, in the order of the matrices
 * @param gains the gains at which E and A were formed
 * @param e the coefficients of E, lowest power of ξ first
 * @param a the coefficients of A, likewise
 * @param decay σ
 * @param pieces intervals of ξ that adjoin from 0
 */
public record Certificate(
    String model,
    List<String> states,
    Map<String, Double> gains,
    List<double[][]> e,
    List<double[][]> a,
    double decay,
    List<Piece> pieces)
    implements Evidence {

  /** An interval of the signed ξ, with the diagonal blocks of its W. */
  public record Piece(double from, double to, List<double[][]> w) {
    public Piece {
      w = List.copyOf(w);
    }
  }

  /**
   * Checks the shape alone. Whether the claim is true is for {@link Verifier} to say.
   *
   * @throws InputException if sizes disagree or a number is not finite
   */
  public Certificate {
    states = List.copyOf(states);
    gains = Collections.unmodifiableMap(new LinkedHashMap<>(gains));
    e = List.copyOf(e);
    a = List.copyOf(a);
    pieces = List.copyOf(pieces);
    Shapes.require(
        !e.isEmpty() && !a.isEmpty() && !pieces.isEmpty(), "E, A and pieces must not be empty");
    Shapes.require(
        a.get(0).length <= Limits.FORCED_STATES,
        "there are more states than the limit of " + Limits.FORCED_STATES);
    general(model, states, gains, e, a, decay, pieces);
  }

  private static BlockCertificate general(
      String model,
      List<String> states,
      Map<String, Double> gains,
      List<double[][]> e,
      List<double[][]> a,
      double decay,
      List<Piece> pieces) {
    List<CompressedMatrix> sparseE = e.stream().map(CompressedMatrix::of).toList();
    List<CompressedMatrix> sparseA = a.stream().map(CompressedMatrix::of).toList();
    return new BlockCertificate(
        new Subject(model, states, gains, sparseE, sparseA, decay, 0, 1, null),
        pieces.stream()
            .map(p -> new BlockCertificate.Piece(p.from, p.to, p.w, new int[p.w.size()]))
            .toList());
  }

  /** The same claim in the form of format 2. */
  BlockCertificate general() {
    return general(model, states, gains, e, a, decay, pieces);
  }

  /** The signed ξ at which the last piece ends. */
  @Override
  public double end() {
    return pieces.get(pieces.size() - 1).to();
  }

  /** Always 0. */
  @Override
  public double start() {
    return 0;
  }

  @Internal
  @Override
  public Subject subject() {
    return general().subject();
  }

  @Internal
  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return general().about(other, declared);
  }
}
