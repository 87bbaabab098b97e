package tables

import (
	"bytes"
	"fmt"
	"slices"
)

const (
	saveSheet = "save the sheet as CSV (File, Save As), and give that"
	copyTable = "copy the table into a text file, or give the LaTeX, Markdown or CSV file that it was made from"
	unpack    = "unpack it, or pipe it in and give - as the file"
)

// A signature tells a kind of file that is not read by how it starts, and by what
// else it holds near the start. The first that fits counts.
type signature struct{ start, holds, what, remedy string }

var signatures = []signature{
	{"PK\x03\x04", "opendocument.spreadsheet", "an OpenDocument workbook (.ods)", saveSheet},
	{"PK\x03\x04", "opendocument.", "an OpenDocument file", copyTable},
	{"PK\x03\x04", ".npy", "a NumPy archive (.npz)", `save one array of it, as in numpy.save("E.npy", numpy.load("run.npz")["E"])`},
	{"PK\x03\x04", "word/", "a Word document (.docx)", copyTable},
	{"PK\x03\x04", "xl/", "an Excel workbook (.xlsx)", saveSheet},
	{"PK\x03\x04", "[Content_Types].xml", "an Excel workbook (.xlsx) or another Office file", saveSheet},
	{"PK\x03\x04", "docProps/", "an Excel workbook (.xlsx) or another Office file", saveSheet},
	{"PK\x03\x04", ".iwa", "a Numbers workbook", "export the sheet as CSV, and give that"},
	{"PK\x03\x04", "data.pkl", "a PyTorch file", "save the tensor with numpy.save"},
	{"PK\x03\x04", "", "a zip archive, or a workbook", "unpack an archive; for a workbook, " + saveSheet},
	{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "", "an Excel workbook (.xls) or another Office file", saveSheet},
	{"MATLAB ", "MAT-file", "a MATLAB file (.mat)", "export it with writetable or writematrix, as CSV"},
	{"\x89HDF\r\n\x1a\n", "", "an HDF5 file", `save one dataset of it, as in numpy.save("E.npy", h5py.File("run.h5")["E"][:])`},
	{"CDF\x01", "", "a NetCDF file", `export it with xarray.open_dataset("run.nc").to_dataframe().to_csv("run.csv")`},
	{"CDF\x02", "", "a NetCDF file", `export it with xarray.open_dataset("run.nc").to_dataframe().to_csv("run.csv")`},
	{"PAR1", "\x00", "a Parquet file", `export it with pandas.read_parquet("run.parquet").to_csv("run.csv")`},
	{"ARROW1", "\x00", "an Arrow or Feather file", `export it with pandas.read_feather("run.feather").to_csv("run.csv")`},
	{"\x80\x02", "", "a Python pickle", unpickle}, {"\x80\x03", "", "a Python pickle", unpickle},
	{"\x80\x04", "", "a Python pickle", unpickle}, {"\x80\x05", "", "a Python pickle", unpickle},
	{"SQLite format 3\x00", "", "an SQLite database", `export it with sqlite3 -header -csv run.db "select * from results"`},
	{"RDX", "\x00", "an R data file", "export it with write.csv"},
	{"X\n\x00\x00", "", "an R data file", "export it with write.csv"},
	{"root\x00", "", "a ROOT file", "export the tree as CSV, for example with uproot and pandas"},
	{"%PDF-", "", "a PDF document", copyTable},
	{`{\rtf`, "", "a rich text document (.rtf)", "save it as plain text"},
	{"\x89PNG", "", "a PNG picture", "give the numbers that it was drawn from"},
	{"\xff\xd8\xff", "", "a JPEG picture", "give the numbers that it was drawn from"},
	{"BZh", "1AY&SY", "compressed with bzip2", unpack},
	{"\xfd7zXZ\x00", "", "compressed with xz", unpack},
	{"\x28\xb5\x2f\xfd", "", "compressed with zstd", unpack},
	{"7z\xbc\xaf\x27\x1c", "", "a 7-Zip archive", "unpack it"},
	{"\x1f\x8b", "", "compressed with gzip twice", unpack},
	{"", "\x00ustar", "a tar archive", "unpack it"},
	{"\x7fELF", "", "a program", "run it, and give what it prints"},
	{"<?xml", "urn:schemas-microsoft-com:office:spreadsheet", "an Excel workbook in XML", saveSheet},
	{"<?xml", "", "an XML file", "give the output of the run; an i-PI input goes with --input"},
	{"<simulation", "", "an XML file", "give the output of the run; an i-PI input goes with --input"},
	{"<!DOCTYPE html", "", "a web page", copyTable}, {"<!doctype html", "", "a web page", copyTable},
	{"<html", "", "a web page", copyTable}, {"<table", "<t", "an HTML table", copyTable},
	{"{", `"cell_type"`, "a Jupyter notebook", "save the table from it with to_csv or numpy.save"},
	{"version https://git-lfs", "", "a Git LFS pointer, not the data", "fetch the data with git lfs pull"},
}

const unpickle = "load it in Python, and save it with to_csv or numpy.save"

// refuseBinary says what a file is that is not read, and how to export it.
func refuseBinary(head []byte) error {
	i := slices.IndexFunc(signatures, func(s signature) bool {
		return bytes.HasPrefix(head, []byte(s.start)) && bytes.Contains(head, []byte(s.holds))
	})
	if i >= 0 {
		return fmt.Errorf("this is %s, which beadref does not read; %s", signatures[i].what, signatures[i].remedy)
	}
	controls := 0
	for _, c := range head {
		if c < ' ' && !bytes.ContainsRune([]byte("\t\n\v\f\r\x1a\x1b\b"), rune(c)) {
			controls++
		}
	}
	// About one in ten of the bytes of raw numbers is a control character.
	if controls > 3 && controls > len(head)/32 {
		return fmt.Errorf("this is a binary file, perhaps of raw numbers or Fortran's unformatted records, which beadref does not read; " +
			"write the numbers as text, or load them with numpy.fromfile and save them with numpy.save")
	}
	return nil
}
