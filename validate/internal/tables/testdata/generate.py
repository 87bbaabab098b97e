"""Writes the files in saved/ with NumPy and pandas. Run it in this folder."""

import os
import pickle

import numpy as np
import pandas as pd

os.makedirs("saved", exist_ok=True)
os.chdir("saved")

frame = pd.DataFrame({"P": [4, 16, 64], "E": [6.7921, 7.9107, 7.9943], "err": [0.0005, 0.0004, 0.0003]})
for orient in ["records", "columns", "index", "split", "table", "values"]:
    frame.to_json(f"frame-{orient}.json", orient=orient)
frame.to_json("frame-lines.json", orient="records", lines=True)
frame.to_json("frame-split-bare.json", orient="split", index=False, indent=2)
frame.set_index("P").to_json("frame-table-indexed.json", orient="table")
named = frame.set_axis(["first", "second", "third"])
for orient in ["columns", "index"]:
    named.to_json(f"frame-{orient}-named.json", orient=orient)
frame.to_csv("frame.csv")
frame.to_csv("frame-german.csv", sep=";", decimal=",", index=False)
frame.assign(note=["a\nb", 'say "x"\n', "#3"]).to_csv("frame-notes.csv", index=False)
frame.to_string("frame-printed.txt")
frame.to_latex("frame.tex")

array = frame.to_numpy()
np.savetxt("frame-savetxt.dat", array, header="P E err", fmt="%g")
np.save("frame-c.npy", array)
np.save("frame-fortran.npy", np.asfortranarray(array))
np.save("frame-big-endian.npy", array.astype(">f8"))
np.save("frame-single.npy", np.asfortranarray(array.astype(">f4")))
np.save("frame-records.npy", frame.to_records(index=False))
kinds = np.dtype([("tag", "U3"), ("P", ">i2"), ("ok", "?"), ("E", "f8"), ("β", "S2"), ("err", "f4")], align=True)
np.save("frame-aligned.npy", np.array([("é", p, True, e, b"ab", err) for p, e, err in array], dtype=kinds))
with open("frame-appended.npy", "wb") as file:
    np.save(file, array[:1])
    np.save(file, array[1:])

observables = pd.DataFrame({"mean": [0.4973, 0.4981], "error": [0.0007, 0.0004]}, index=["E", "x2"])
for orient in ["columns", "split"]:
    observables.to_json(f"observables-{orient}.json", orient=orient)
observables.to_csv("observables.csv")
observables.to_string("observables.txt")

np.save("series.npy", frame.E.to_numpy())
np.save("series-column.npy", frame[["E"]].to_numpy())
for orient in ["records", "index", "split"]:
    frame.E.to_json(f"series-{orient}.json", orient=orient)

np.save("refused-complex.npy", array + 1j)
np.save("refused-pickled.npy", np.array([{}], dtype=object))
np.save("refused-shape.npy", np.zeros((2, 2, 2)))
np.savez("refused-archive.npz", E=array)
np.random.default_rng(1).normal(size=60).tofile("refused-binary.bin")
with open("refused-pickle.pkl", "wb") as file:
    pickle.dump([1.0], file)
