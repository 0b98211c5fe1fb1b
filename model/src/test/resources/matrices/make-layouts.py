"""Writes v73-layouts.mat: one matrix in the many ways that HDF5 can store it. Run it in this folder."""
import zlib

import h5py
import numpy as np

A = np.array([[-1, 0.5, 0, 0.25], [0, -2, 0.125, 0], [3, 0, -4, 1], [0, -0.75, 0, -1500]])


def tagged(node):
    node.attrs["MATLAB_class"] = np.bytes_("double")
    return node


with h5py.File("v73-layouts.mat", "w", userblock_size=512, libver="latest") as file:
    for name, options in {
        "single": dict(chunks=(4, 4), compression="gzip"),
        "fixed": dict(chunks=(3, 2), compression="gzip", shuffle=True, fletcher32=True),
        "roomy": dict(chunks=(2, 2), maxshape=(6, 8)),
        "taller": dict(chunks=(2, 3), maxshape=(None, 4)),
        "wider": dict(chunks=(2, 1), maxshape=(4, None), compression="gzip"),
        "unlimited": dict(chunks=(3, 2), maxshape=(None, None)),
        "lzf": dict(chunks=(2, 4), compression="lzf"),
        "big": dict(dtype=">f4", chunks=(2, 2)),
        "gapped": dict(chunks=(2, 2), maxshape=(None, 8)),
        "scaled": dict(chunks=(2, 2), scaleoffset=3),
    }.items():
        tagged(file.create_dataset(name, data=A.T, **options))
    tagged(file.create_dataset("notEmpty", data=A.T)).attrs["MATLAB_empty"] = np.uint8(0)
    masked = tagged(file.create_dataset("masked", (4, 4), "f8", chunks=(4, 2), shuffle=True, compression="gzip"))
    masked[:, 2:] = A.T[:, 2:]
    masked.id.write_direct_chunk((0, 0), zlib.compress(A.T[:, :2].tobytes()), filter_mask=1)
    for name, options in {"sparse": {}, "filled": dict(fillvalue=7), "holed": dict(maxshape=(None, 2))}.items():
        tagged(file.create_dataset(name, (2, 2), "f8", chunks=(1, 1), **options))[1, 1] = 5
    bomb = tagged(file.create_dataset("bomb", (2, 2), "f8", chunks=(2, 2), compression="gzip"))
    bomb.id.write_direct_chunk((0, 0), zlib.compress(bytes(1 << 20)))
    tagged(file.create_dataset("unwritten", (2, 2), "f8"))
    biased = h5py.h5t.IEEE_F64LE.copy()
    biased.set_ebias(1000)
    tagged(h5py.Dataset(h5py.h5d.create(file.id, b"biased", biased, h5py.h5s.create_simple((4, 4)))))[...] = A.T
with open("v73-layouts.mat", "r+b") as file:
    file.write(b"MATLAB 7.0 MAT-file".ljust(124) + b"\0\2IM")
