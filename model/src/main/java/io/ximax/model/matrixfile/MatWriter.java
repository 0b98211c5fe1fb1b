package io.ximax.model.matrixfile;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Collects variables, and writes them as a MAT file that MATLAB, Octave and SciPy load. */
public final class MatWriter {
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  public MatWriter() {
    file.writeBytes(
        ("%-124s".formatted("MATLAB 5.0 MAT-file, written by ximax") + "\0\1IM")
            .getBytes(StandardCharsets.US_ASCII));
  }

  public MatWriter matrix(String name, DMatrixRMaj matrix) {
    file.writeBytes(numbers(name, matrix));
    return this;
  }

  /** Adds a cell array of matrices. */
  public MatWriter matrices(String name, List<DMatrixRMaj> matrices) {
    file.writeBytes(
        array(
            MatCodes.CELL,
            name,
            1,
            matrices.size(),
            matrices.stream().map(matrix -> numbers("", matrix)).toList()));
    return this;
  }

  /** Adds a cell array of texts. Users' names go here, since few of them are MATLAB identifiers. */
  public MatWriter texts(String name, List<String> texts) {
    file.writeBytes(
        array(MatCodes.CELL, name, 1, texts.size(), texts.stream().map(MatWriter::text).toList()));
    return this;
  }

  public byte[] toBytes() {
    return file.toByteArray();
  }

  private static byte[] numbers(String name, DMatrixRMaj matrix) {
    byte[] data = new byte[8 * matrix.getNumElements()];
    over(data).asDoubleBuffer().put(CommonOps_DDRM.transpose(matrix, null).data);
    return array(
        MatCodes.DOUBLE_ARRAY,
        name,
        matrix.numRows,
        matrix.numCols,
        List.of(element(MatCodes.DOUBLE, data)));
  }

  /** Octave counts a text's length in code units and SciPy in characters, so each gets one unit. */
  private static byte[] text(String text) {
    int[] characters = text.codePoints().toArray();
    byte[] data =
        characters.length == text.length()
            ? element(MatCodes.UTF16, text.getBytes(StandardCharsets.UTF_16LE))
            : element(MatCodes.UTF32, words(characters));
    return array(MatCodes.CHAR, "", 1, characters.length, List.of(data));
  }

  private static byte[] array(int type, String name, int rows, int columns, List<byte[]> content) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes(element(MatCodes.UINT32, words(type, 0)));
    body.writeBytes(element(MatCodes.INT32, words(rows, columns)));
    body.writeBytes(element(MatCodes.INT8, name.getBytes(StandardCharsets.US_ASCII)));
    content.forEach(body::writeBytes);
    return element(MatCodes.MATRIX, body.toByteArray());
  }

  /** A tag and its data, padded to a multiple of eight bytes. */
  private static byte[] element(int type, byte[] data) {
    byte[] element = new byte[8 + data.length + (-data.length & 7)];
    over(element).putInt(type).putInt(data.length).put(data);
    return element;
  }

  private static byte[] words(int... values) {
    byte[] words = new byte[4 * values.length];
    over(words).asIntBuffer().put(values);
    return words;
  }

  private static ByteBuffer over(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
