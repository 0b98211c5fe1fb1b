package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.Optional;

/**
 * The claim of a {@link Certificate} in format 2, which has room for sparse matrices of any size,
 * discrete time, neutral modes, and a W beyond the range of doubles.
 */
@Internal
public record BlockCertificate(Subject subject, List<Piece> pieces) implements Evidence {
  /** An interval of the signed ξ, with the diagonal blocks of its W. */
  public record Piece(double from, double to, List<Scaled> w) {
    /** Each block is a matrix times a power of two. */
    public Piece(double from, double to, List<double[][]> w, int[] exponents) {
      this(from, to, Scaled.all(w, exponents, "block of W"));
    }
  }

  /** Checks the shape alone. */
  public BlockCertificate {
    Shapes.require(!pieces.isEmpty(), "E, A and pieces must not be empty");
    for (int k = 0; k < pieces.size(); k++) {
      Piece piece = pieces.get(k);
      String name = "piece " + (k + 1);
      Shapes.require(
          Double.isFinite(piece.from) && Double.isFinite(piece.to),
          name + " must have finite ends");
      String what = "a block of W in " + name;
      int total = piece.w.stream().mapToInt(block -> block.order(what)).sum();
      Shapes.require(
          total == subject.order(),
          "the blocks of W in %s cover %s states, but A has %s"
              .formatted(name, total, subject.order()));
    }
  }

  /** The same in format 1, if that can express it. */
  public Optional<Certificate> inFormatOne() {
    return subject.fitsDoubles() ? roundedToFormatOne() : Optional.empty();
  }

  /** The same pieces with E and A rounded to doubles, if format 1 can express the rest. */
  public Optional<Certificate> roundedToFormatOne() {
    if (subject.isDiscrete()
        || subject.reduction() != null
        || subject.order() > Limits.FORCED_STATES
        || pieces.stream().anyMatch(piece -> Scaled.haveExponents(piece.w))) {
      return Optional.empty();
    }
    return Optional.of(
        new Certificate(
            subject.model(),
            subject.states(),
            subject.gains(),
            subject.e().stream().map(CompressedMatrix::toRows).toList(),
            subject.a().stream().map(CompressedMatrix::toRows).toList(),
            subject.decay(),
            pieces.stream()
                .map(piece -> new Certificate.Piece(piece.from, piece.to, Scaled.matrices(piece.w)))
                .toList()));
  }

  @Override
  public double start() {
    return 0;
  }

  @Override
  public double end() {
    return pieces.get(pieces.size() - 1).to;
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new BlockCertificate(other, pieces);
  }
}
