"""Writes the fixtures of NumPy, SciPy, h5py and the workbook libraries. Run it in this folder."""
import datetime

import h5py
import numpy as np
import openpyxl
import scipy.sparse
import xlsxwriter

A = np.array([[-1, 0.5, 0, 0.25], [0, -2, 0.125, 0], [3, 0, -4, 1], [0, -0.75, 0, -1500]])

np.save("c.npy", A)
np.save("fortran-big.npy", np.asfortranarray(A.astype(">f4")))
np.save("half.npy", A.astype("f2"))
np.save("pickled.npy", np.array([{"A": 1}], dtype=object))
np.savez("plain.npz", A=A, B=np.arange(4), note="text")
np.savez_compressed("packed.npz", plant=A)
np.savez("objects.npz", A=A[:2, :2], states=np.array(["θ", "ω"], dtype=object), dt=None)
np.savez("numbered.npz", A=A[:2, :2], states=np.array(["x", 2], dtype=object))
for layout in "csr", "csc", "coo", "dia":
    scipy.sparse.save_npz(layout + ".npz", scipy.sparse.csr_matrix(A).asformat(layout))
scipy.sparse.save_npz("bsr.npz", scipy.sparse.bsr_matrix(A, blocksize=(2, 2)))


def tagged(node, kind):
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def dense(group, name, value, **options):
    return tagged(group.create_dataset(name, data=value.T, **options), "double")


# MATLAB's layout of a version 7.3 file, which Octave cannot write.
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    dense(file, "A", A, compression="gzip", chunks=(2, 3))
    dense(tagged(file.create_group("sys"), "struct"), "A", A)
    sparse, columns = tagged(file.create_group("S"), "double"), scipy.sparse.csc_matrix(A)
    sparse.attrs["MATLAB_sparse"] = np.uint64(4)
    sparse["data"], sparse["ir"], sparse["jc"] = columns.data, columns.indices.astype("u8"), columns.indptr.astype("u8")
    parts, refs = [A[:1, :1], A[1:, :1], A[:1, 1:], A[1:, 1:]], file.create_group("#refs#")
    cells = [dense(refs, name, part).ref for name, part in zip("abcd", parts)]
    tagged(file.create_dataset("blocks", data=np.reshape(cells, (2, 2)), dtype=h5py.ref_dtype), "cell")
    tagged(file.create_dataset("plant", data=np.zeros((1, 6), "u4")), "ss").attrs["MATLAB_object_decode"] = 3
    tagged(file.create_dataset("huge", (20000, 20000), "f8", compression="gzip"), "double")
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

book = openpyxl.Workbook()
book.active.title = "read me"
book.active["A1"] = "Only words"
sheet = book.create_sheet("plant")
for row in [["State matrix", datetime.date(2020, 1, 2)], [], [None, None, *"pqrs"]]:
    sheet.append(row)
for name, row in zip("pqrs", A):
    sheet.append([None, name, *row])
book.save("titled.xlsx")
book.create_sheet("dated").append([1, datetime.date(2020, 5, 1)])
book.create_sheet("formula").append([1, "=A1*2"])
book.create_sheet("flag").append([1, True])
book.save("sheets.xlsx")
book = openpyxl.Workbook()
book.active.title = "A"
for row in A[:2, :2]:
    book.active.append(list(row))
book.create_sheet("settings").append(["Sample time", 0.1, "s"])
book.save("settings.xlsx")
with xlsxwriter.Workbook("uncalculated.xlsx") as book:
    book.add_worksheet().write_row(0, 0, [1, "=A1*2"])
