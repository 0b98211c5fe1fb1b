package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.document.Place;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Reader.EntryHeader;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** Reads one variable of a MAT file of version 5 to 7. The others are never decompressed. */
final class MatReader implements BufferAllocator {
  static final String SAVE_AGAIN = "save it again with save('plant.mat', 'A', '-v7')";

  private static final Set<MatlabType> NOT_NUMERIC =
      Set.of(
          MatlabType.Cell,
          MatlabType.Structure,
          MatlabType.Object,
          MatlabType.Character,
          MatlabType.Function,
          MatlabType.Opaque);

  private final byte[] bytes;
  private final Place place;
  private long allocated;

  MatReader(byte[] bytes, Place place) {
    this.bytes = bytes;
    this.place = place;
  }

  static boolean recognizes(String start, Path file) {
    boolean binary = start.indexOf('\0') >= 0 && !start.startsWith("\u00FF\u00FE");
    return isLevel5(start)
        || start.startsWith("# Created by Octave")
        || (binary && file.toString().toLowerCase(Locale.ROOT).endsWith(".mat"));
  }

  private static boolean isLevel5(String start) {
    return start.length() == 128 && (start.endsWith("\0\1IM") || start.endsWith("\1\0MI"));
  }

  SparseMatrix read(String start, @Nullable String variable) {
    if (!isLevel5(start)) {
      throw place.error(
          "this is " + describeUnreadable(start) + ", which ximax cannot read; " + SAVE_AGAIN);
    }
    List<EntryHeader> headers = new ArrayList<>();
    load(header -> !headers.add(header));
    headers.removeIf(header -> header.getName().isEmpty());
    EntryHeader chosen = choose(headers, variable);
    Place where = new Place(place.source() + ", variable " + chosen.getName(), 0);
    check(chosen, where);
    SparseMatrix result =
        new SparseMatrix(chosen.getDimensions()[0], chosen.getDimensions()[1], where);
    Matrix matrix =
        load(header -> header.getName().equals(chosen.getName())).getMatrix(chosen.getName());
    try {
      copy(matrix, result);
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged(e);
    }
    return result;
  }

  private static void copy(Matrix matrix, SparseMatrix result) {
    if (matrix instanceof Sparse sparse) {
      sparse.forEach(
          (row, column, real, imaginary) ->
              result.add(Objects.checkIndex(row, result.rows()), column, real));
      return;
    }
    for (int column = 0; column < result.columns(); column++) {
      for (int row = 0; row < result.rows(); row++) {
        result.add(row, column, matrix.getDouble(row, column));
      }
    }
  }

  private static String describeUnreadable(String start) {
    if (start.startsWith("MATLAB 7.3") || start.startsWith("\u0089HDF")) {
      return "a version 7.3 (HDF5) MAT file";
    }
    return start.startsWith("# Created by Octave")
        ? "Octave's own text format"
        : "a version 4 or a damaged MAT file";
  }

  private MatFile load(Mat5Reader.EntryFilter filter) {
    try {
      return Mat5.newReader(Sources.wrap(bytes))
          .disableSubsystemProcessing()
          .setBufferAllocator(this)
          .setEntryFilter(filter)
          .readMat();
    } catch (IOException | RuntimeException e) {
      throw allocated > Limits.MATRIX_FILE_BYTES ? tooLarge(place) : damaged(e);
    }
  }

  private InputException damaged(Exception cause) {
    return new InputException(
        place + ": the MAT file is damaged or cut short; " + SAVE_AGAIN, cause);
  }

  private EntryHeader choose(List<EntryHeader> headers, @Nullable String variable) {
    List<EntryHeader> matches =
        headers.stream()
            .filter(
                h ->
                    variable == null
                        ? headers.size() == 1 || !NOT_NUMERIC.contains(h.getType())
                        : h.getName().equals(variable))
            .toList();
    if (matches.size() == 1) {
      return matches.get(0);
    }
    String found =
        headers.isEmpty()
            ? "no matrix"
            : headers.stream().limit(30).map(MatReader::describe).collect(Collectors.joining(", "));
    throw place.error(
        (variable == null ? "there is no single matrix" : "there is no variable '" + variable + "'")
            + "; the file holds "
            + found
            + ". Name one as {file: ..., variable: NAME}, or "
            + SAVE_AGAIN);
  }

  private static String describe(EntryHeader header) {
    String size =
        Arrays.stream(header.getDimensions())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining("x"));
    return header.getName() + " (" + size + " " + header.getType() + ")";
  }

  private static void check(EntryHeader header, Place where) {
    int[] size = header.getDimensions();
    if (NOT_NUMERIC.contains(header.getType()) || size.length != 2) {
      throw where.error(
          "found "
              + describe(header)
              + ", not a two-dimensional numeric matrix; put the matrix in a variable of its own"
              + " and "
              + SAVE_AGAIN);
    }
    if (header.isLogical() && header.getType() == MatlabType.Sparse) {
      throw where.error(
          "the matrix is sparse and logical, which ximax cannot read; save double(A)");
    }
    if (header.isComplex()) {
      throw where.error(
          "the matrix is complex; save real(A) if its imaginary part is rounding, or a real form of"
              + " the system");
    }
    if (header.getType() != MatlabType.Sparse
        && 8L * size[0] * size[1] > Limits.MATRIX_FILE_BYTES) {
      throw tooLarge(where);
    }
  }

  private static InputException tooLarge(Place where) {
    return where.error(
        "decompressed, the matrix is larger than the limit of "
            + (Limits.MATRIX_FILE_BYTES >> 20)
            + " MB; save it as sparse(A)");
  }

  @Override
  public ByteBuffer allocate(int size) {
    allocated += size;
    if (allocated > Limits.MATRIX_FILE_BYTES) {
      throw tooLarge(place);
    }
    return ByteBuffer.allocate(size);
  }

  @Override
  public void release(ByteBuffer buffer) {
    // Heap buffers are left to the garbage collector.
  }
}
