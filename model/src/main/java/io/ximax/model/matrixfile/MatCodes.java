package io.ximax.model.matrixfile;

/** The numbers that MAT files of versions 5 to 7 give their elements and arrays. */
final class MatCodes {
  // Types of elements.
  static final int INT8 = 1;
  static final int INT32 = 5;
  static final int UINT32 = 6;
  static final int DOUBLE = 9;
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int UTF8 = 16;
  static final int UTF16 = 17;
  static final int UTF32 = 18;

  // Classes of arrays, and the flags beside them.
  static final int CELL = 1;
  static final int STRUCT = 2;
  static final int OBJECT = 3;
  static final int CHAR = 4;
  static final int SPARSE = 5;
  static final int DOUBLE_ARRAY = 6;
  static final int FUNCTION = 16;
  static final int OPAQUE = 17;
  static final int LOGICAL_FLAG = 0x200;
  static final int COMPLEX_FLAG = 0x800;

  private MatCodes() {}
}
