package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const twoRows = "[P|E] 2|0.37 / 4|0.46"

var columnCases = map[string]string{
	"P,E\n2,0.37\n4,0.46\n":                                       twoRows,
	"P;E\n2;0,37\n4;0,46\n":                                       "[P|E] 2|0,37 / 4|0,46",
	"P E\n2 0,37\n4 0,46\n":                                       "[P|E] 2|0,37 / 4|0,46",
	"Run 7 of my code,,\n,,\nP, E,\n2,0.37,\n4,0.46,":             twoRows + "; prose 1",
	"# my run\n# P E\n# second try\n2 0.37 # quick\n4 0.46\n":     twoRows + "; comment 1; comment 3",
	"starting up\n# P E\n2 0.37\n4 0.46\n":                        twoRows + "; prose 1",
	"# Columns: P E\n2 0.37\n4 0.46\n":                            twoRows,
	"#! FIELDS P E\n2 0.37\n4 0.46\n":                             twoRows,
	"# 1:P 2:E\n2 0.37\n4 0.46\n":                                 twoRows,
	"# P, E\n2 0.37\n4 0.46\n":                                    twoRows,
	"\x1b[1mP E\x1b[0m\n2 0.37\n4 0.46\n":                         twoRows,
	"P   total energy\n2 0.37\n":                                  "[P|total energy] 2|0.37",
	"T,E\n(K),(meV)\n2,0.37\n":                                    "[T (K)|E (meV)] 2|0.37",
	"P E err\n2 0.37 +/- 0.01\n":                                  "[P|E] 2|0.37 +/- 0.01",
	"P E +/- err\n2 0.37 +/- 0.01\n":                              "[P|E] 2|0.37 +/- 0.01",
	"tau,4,16\n5,6.7,7.9\n":                                       "[tau|4|16] 5|6.7|7.9",
	"tau N=4 N=16\n5 6.7 7.9\n":                                   "[tau|N=4|N=16] 5|6.7|7.9",
	"E [mHa]\n0.5983\n":                                           "[E [mHa]] 0.5983",
	"1.5 2.5\n3.5 4.5\n":                                          "[] 1.5|2.5 / 3.5|4.5",
	"ENERGY: 1 0.5\nENERGY: 2 0.6\n":                              "[] ENERGY:|1|0.5 / ENERGY:|2|0.6",
	"code,host,who,P,E\nmine,a,b,2,0.37\n":                        "[code|host|who|P|E] mine|a|b|2|0.37",
	"n,T,statistics,E\n2+1,30K,bose,1.5\n":                        "[n|T|statistics|E] 2+1|30K|bose|1.5",
	"P,propagator,E\n2,4a,1.5\n2,pa,NA\ninf,ti,nan\n":             "[P|propagator|E] 2|4a|1.5 / 2|pa| / inf|ti|nan",
	"label,P,E\n1,2,0.37\nb,4,0.46\n":                             "[label|P|E] 1|2|0.37 / b|4|0.46",
	"label,P,E\nrun #1,2,0.37\n\"#2\",4,0.46\n":                   "[label|P|E] run #1|2|0.37 / #2|4|0.46",
	"#\"Time (ps)\",\"Potential Energy (kJ/mole)\"\n0.1,12.8\n":   "[Time (ps)|Potential Energy (kJ/mole)] 0.1|12.8",
	"# StepNr  Time [fs]  Kinetic [a.u.]\n0 0.0 0.02\n":           "[StepNr|Time [fs]|Kinetic [a.u.]] 0|0.0|0.02",
	"# column 1 --> step : a\n# cols. 2-3 --> x{eV} : b\n1 2 3\n": "[step|x{eV}|x{eV}.2] 1|2|3",
	"# column 1 --> a\n# column 2 --> b\n1 2\n# column 1 --> a\n# column 2 --> b\n3 4\n": "[a|b] 1|2 / 3|4",
	"# column 1 --> a\n# column 2 --> b\n1 2\n# column 1 --> a\n# column 2 --> c\n3 4\n": "[a|b] 1|2; [a|c] 3|4",

	"n,statistics,E,method\n# a\n# b\n# units: E in meV\n# d\n2,fermi,1.5,closed\n": "[n|statistics|E|method] 2|fermi|1.5|closed; comment 2-5",

	`"#""Time (ps)""",Potential Energy (kJ/mole)` + "\n0.1,12.8\n": "[Time (ps)|Potential Energy (kJ/mole)] 0.1|12.8",

	// Quoted line breaks.
	"label,P,E\n\"first\nsecond\",2,0.37\nb,4,0.46\n": "[label|P|E] first second|2|0.37 / b|4|0.46",
	"P,E,note\n2,0.37,\"a\n\n#b\n\"\n4,0.46,c\n":      "[P|E|note] 2|0.37|a #b / 4|0.46|c",
	"P,\"E\n(meV)\"\n2,0.37\n":                        "[P|E (meV)] 2|0.37",
	"P,E,note\n2,0.37,\"a\n4,0.46,b\n8,0.5,c\"\n":     "[P|E|note] 2|0.37|\"a / 4|0.46|b / 8|0.5|c\"",

	"P,\"E\n1 2\n(meV)\"\n": "[P|\"E] 1|2; prose 3",

	// Damage.
	"P,E\n2,0.37\n3,seven\n4,0.46\n": twoRows + "; damaged 3",
	"P,E\n2,0.37\n3,0,41\n4,0.46\n":  twoRows + "; damaged 3",
	"P E\n2 0.37\n4 0.46\nx 0.5\n":   twoRows + "; damaged 4",
	"P E\n2 0.37\n4 0.46\n8\n":       twoRows + "; damaged 4",
	"P E\n2 0.37\n4 0.46\n8":         twoRows + "; cut 4",
	"P E\n1 0.2 7\n2 0.37\n4 0.46\n": twoRows + "; damaged 2",
	"P E\nx 0.2\n2 0.37\n4 0.46\n":   twoRows + "; damaged 2",
	"P,E,x\n4;6.79\n16,7.91,0\n":     "[P|E|x] 16|7.91|0; damaged 2",
	"P E x\n2 0.37 1\n4 oops 1\n":    "[P|E|x] 2|0.37|1 / 4|oops|1",
	"0.5\n1.5 2.5\n3.5 4.5\n":        "[] 1.5|2.5 / 3.5|4.5; damaged 1",

	"a b\n0.1234-0.5678\n0.1234 0.5678\n1.0E-01-2.000E-01\n": "[a|b] 0.1234|-0.5678 / 0.1234|0.5678 / 1.0E-01|-2.000E-01",

	// Logs.
	"K V\n" + strings.Repeat("1 2\n", 10) + "---\n1.0 2.0\n": "[K|V] " + strings.Repeat("1|2 / ", 9) + "1|2; prose 12; summary 13",
	"n K V\n1 1 2\n---\n1.0 2.0\n":                           "[n|K|V] 1|1|2; prose 3; summary 4",
	"P E\n2 0.37\n10% done\n4 0.46\n":                        twoRows + "; prose 3",
	"my sampler\nslices 6\ntotal 0.75\n=====\nblock total\n0 0.49\n1 0.48\n-----\naverages 0.485\ndone\n": "[block|total] 0|0.49 / 1|0.48; prose 1-3; prose 4; prose 8; summary 9; prose 10",
	"step E\n1 0.5\n2 0.6\n3 0.4\nAverages:\n2 0.5\n":                                                     "[step|E] 1|0.5 / 2|0.6 / 3|0.4; prose 5; summary 6",
	"K V\n0.5 0.6\n0.4 0.5\nmean 0.45 0.55\nstd 0.1 0.1\n":                                                "[K|V] 0.5|0.6 / 0.4|0.5; summary 4-5",
	"K V\n0.5 0.6\n0.45 0.55 # average\n":                                                                 "[K|V] 0.5|0.6; summary 3",
	"P E\n2 0.37\ncheckpoint reached\n4 0.46\n":                                                           twoRows + "; prose 3",
	"P E\n2 0.37\nWARNING: 3 moves were rejected\nrate = 0.5\n4 0.46\n":                                   twoRows + "; prose 3-4",
	"step a\n1 5\n2 6\n3 4\nflushing buffers\n4 5\n":                                                      "[step|a] 1|5 / 2|6 / 3|4 / 4|5; prose 5",
	"[12:00] hello\nP E\n2 0.37\n4 0.46\n":                                                                twoRows + "; prose 1",
	"[INFO] hello\nP E\n2 0.37\n4 0.46\n":                                                                 twoRows + "; prose 1",
	"P E\n2 0.37\np e\n4 0.46\n":                                                                          twoRows,

	// Several tables.
	"Bosons\nP E\n2 0.37\n\nFermions\nP E\n2 0.57\n":                   "[statistics] bosons; [P|E] 2|0.37; [statistics] fermions; [P|E] 2|0.57",
	"P E\n2 0.37\nn = 3 bosons\n2 0.57\n":                              "[P|E] 2|0.37; [n|statistics] 3|bosons; [P|E] 2|0.57",
	"P E\n2 0.37\n# T 4\n2 0.57\n":                                     "[P|E] 2|0.37; [P|E] 2|0.57; damaged 3",
	"# beta E\n1 14\n2 10\n\n# the free energy\n1 4\n2 8\n":            "[beta|E] 1|14 / 2|10; [] 1|4 / 2|8; comment 5",
	"#beta E\n1 14\n\n#beta F\n1 4\n\n# level energy count\n0 1.5 1\n": "[beta|E] 1|14; [beta|F] 1|4; [level|energy|count] 0|1.5|1",
	"beta E\n1 14\n2 10\n3 9\nbeta F\n4 8\n":                           "[beta|E] 1|14 / 2|10 / 3|9; [beta|F] 4|8",
	"# P E\n4 6.79\n# E P\n7.9 16\n":                                   "[P|E] 4|6.79; [E|P] 7.9|16",
	"a b\n1 2\nlevel count\n0 1\n":                                     "[a|b] 1|2; [level|count] 0|1",
	"a b\n1 2\nc,d\n0,1\n":                                             "[a|b] 1|2; [c|d] 0|1",
	"1 2\n3 4\n\n1 2 3\n4 5 6\n":                                       "[] 1|2 / 3|4; [] 1|2|3 / 4|5|6",
	"tau,2,4\n1,5.5,6.5\ntau,8,16\n1,7.5,8.5\n":                        "[tau|2|4] 1|5.5|6.5; [tau|8|16] 1|7.5|8.5",
	"beta = 2\nP E\n2 0.37\nbeta = 4\n2 0.46\n":                        "[beta] 2; [P|E] 2|0.37; [beta] 4; [P|E] 2|0.46",
	"P E\n2 0.37\n# beta = 4\n2 0.46\n":                                "[P|E] 2|0.37; [P|E] 2|0.46; comment 3",
	"step E\n1 0.5\n2 0.6\nE = 0.55 +/- 0.05\n":                        "[step|E] 1|0.5 / 2|0.6; [E] 0.55 +/- 0.05",
}

var markupCases = map[string]string{
	"| P | E |\n| 2 | 0.37 |\n| 4 | 0.46 |\n\nTable 1\n\n1. Summary\n3 runs\nRuns took 2, 4 and 8 hours, on 2 cores.\n": twoRows + "; prose 5; prose 7-9",
	"| P | 2 | 4 |\n|-|-|-|\n| E | 0.37 | 0.46 |\n":                                                                     twoRows + "; prose 2",
	"| Quantity | Value |\n| statistics | bose |\n| E | 0.5 ± 0.1 |\n| propagator | pa |\n":                             "[statistics|E|propagator] bose|0.5 ± 0.1|pa",
	"| observable | PIMC | exact |\n| E | 0.50(2) | 0.51 |\n":                                                           "[exact|E] 0.51|0.50(2)",
	`\begin{tabular}{cc|r@{.}l@{$\,\pm\,$}l}
$\beta$ & P & \multicolumn{3}{c}{E} \\
\multirow{2}{*}{4} & 2 & 0 & 37 & 0.01 \\
 & 4 & 0 & 46 & 0.02 \\ \hline
exact & & 0 & 5 & 0 \\`: "[beta|P|E] 4|2|0.37±0.01 / 4|4|0.46±0.02; prose 1; summary 5",
	"| P | E |\n|---|--:|\n| 2 | 0.37 |\n| 4 | **0.46** |\n":                        twoRows + "; prose 2",
	"## Results\nWe ran it.\n\nP | E\n:-|-\n2 | 0.37\n4 | 0.46\n\nThat is all.\n":   twoRows + "; comment 1; prose 2; prose 5; prose 9",
	"+---+---+\n| P | E |\n+===+===+\n| 2 | 0.37 |\n+---+\n| 4 | 0.46 |\n":          twoRows + "; prose 1; prose 3; prose 5",
	"┃ P ┃ E ┃\n┡━━━╇━━━┩\n│ 2 │ 0.37 │\n│ 4 │ 0.46 │\n":                            twoRows + "; prose 2",
	"|    | $\\beta$ | `E` |\n|-|-|-|\n| 0 | 2 | $0.37 \\pm 0.01$ |\n| 1 | 4 | |\n": "[|beta|E] 0|2|0.37 ± 0.01 / 1|4|; prose 2",
	"| name | mean | error |\n|-|-|-|\n| total energy | 4.7×10⁻³ | 1 x 10^-4 |\n":   "[total energy] 4.7e-3 ± 1e-4; prose 2",
	`\begin{table}[h]
\caption{Energies at 4 temperatures}
\begin{tabular}{|c|r@{}l|}
\toprule
$P$ & $\langle E \rangle$ (\si{meV}) & $E_{\mathrm{T}}$ \\ \midrule
2 & $0.37 \pm 0.01$ & $(4.7\pm0.1)\times10^{-3}$ \\[2pt] % a remark
% 3 & 0.4 & 1 \\
$\infty$ & \textbf{0.474\,4(5)} &
  $-$1.2(3)$\cdot 10^{2}$ \\ \hline 8 & \num{1e-3} & -- \\
\bottomrule
\end{tabular}
\end{table}`: "[P|<E> (meV)|E_T] 2|0.37 ± 0.01|(4.7±0.1)e-3 / inf|0.4744(5)|-1.2(3)e2 / 8|1e-3|; prose 1-4; comment 7; prose 10-12",
	"\\multicolumn{2}{c}{Energies} \\\\\nP & \\multicolumn{1}{c}{E} \\\\\n2 & 0.37 \\\\\n4 & 0.46": twoRows + "; prose 1",
}

var statementCases = map[string]string{
	"beta = 4\nP = 8\nE = 0.5045 +/- 0.002\n":                                      "[beta|P|E] 4|8|0.5045 +/- 0.002",
	"beta=4, P=8; E=0.4851(5)\nbeta=4, P=16; E=0.49+-0.01\n":                       "[beta|P|E] 4|8|0.4851(5) / 4|16|0.49+-0.01",
	"T: 30K  total energy: 1.5 ± 0.1 meV  K = 0.7 meV\n":                           "[T [K]|total energy [meV]|K [meV]] 30|1.5 ± 0.1|0.7",
	"E = 1.5 meV +/- 0.1 meV\n<x^2> = 0.5 (± 0.01)\n":                              "[E [meV]|<x^2>] 1.5 +/- 0.1|0.5 ± 0.01",
	"E = 0.5 +/- 0.1 (exact 0.52)\nV = 2 (per particle)\n":                         "[E|V [per particle]] 0.5 +/- 0.1|2",
	"[INFO] Results: E = (5.0 +/- 0.1)e-1.\n":                                      "[E] (5.0 +/- 0.1)e-1",
	"- **E**: $0.5 \\pm 0.1$\nvirial: E = 0,4\n":                                   "[E|virial E] 0.5 ± 0.1|0,4",
	"n = 2+1\nstatistics = bose\nomega = 1,2,3\nP = 8 beads\n":                     "[n|statistics|omega|P] 2+1|bose|1,2,3|8",
	"E = 0.5\nerr = 0.1\nV = 0.2\nerr = 0.3\n":                                     "[E|err|V|err] 0.5|0.1|0.2|0.3",
	"my run\nbeta = 4\nworking hard\nE = 0.5\n":                                    "[beta|E] 4|0.5; prose 1; prose 3",
	"block 1: E = 0.5\nblock 2: E = 0.6\n":                                         "[block|E] 1|0.5 / 2|0.6",
	"step 1 E 0.5\nstep 2 E 0.6\n":                                                 "[step|E] 1|0.5 / 2|0.6",
	"P = 2\nE = 0.5 +/- oops\nV = 1\n":                                             "[P|V] 2|1; damaged 2",
	"beta = 2\nP = 2\nE = 1\nP = 4\nE = 2\nbeta = 3\nP = 2\nE = 3\nP = 4\nE = 4\n": "[beta] 2; [P|E] 2|1 / 4|2; [beta] 3; [P|E] 2|3 / 4|4",
	"beta = 2\nP = 2\nE = 1\nbeta = 3\nP = 2\nE = 3\nP = 4\nE = 4\n":               "[beta|P|E] 2|2|1; [beta] 3; [P|E] 2|3 / 4|4",
	"--- Step 0 --- CPU = 0.0 (sec) ---\nStep = 0 Temp = 17.4\nf_pi[1] = 0.0\n--- Step 25 --- CPU = 0.1 (sec) ---\nStep = 25 Temp = 27.9\nf_pi[1] = 8.5\n": "[Step|Temp|f_pi[1]] 0|17.4|0.0 / 25|27.9|8.5; prose 1; prose 4",

	"P = 2: E = 0.37\nP = 4 -> E = 0.46\n":                                          twoRows,
	"E(P=2) = 0.37\nE(P=4) = 0.46\n":                                                twoRows,
	"Step 1: 0.5\nStep 2: 0.6\n":                                                    "[Step|value] 1|0.5 / 2|0.6",
	"2024-05-01 12:00:01,123 INFO P = 2 E = 0.37\nINFO:root:P = 4 E = 0.46\n":       twoRows,
	"Running with P = 8 beads and beta = 4\nerror for E = 0.1\n":                    "[P|beta|error for E] 8|4|0.1",
	"beta: 4\nresults:\n  E:\n    error: 0.1\n    mean: 0.5\n  V:\n    mean: 0.2\n": "[beta|E_error|E|V] 4|0.1|0.5|0.2; prose 2-3; prose 6",

	"The energy is 0.5 +/- 0.1\n": "[energy] 0.5 +/- 0.1",

	// One observable a row.
	"P 4 0\nE 0.5 0.1\n":                                                  "[P|E] 4|0.5 ± 0.1",
	"name,mean,stat. error\nE,0.5,0.1\n":                                  "[E] 0.5 ± 0.1",
	"name mean error\nP 4 0\nE 0.5 0.1\n":                                 "[P|E] 4|0.5 ± 0.1",
	"beta,4\nP,8\nE,0.5\n":                                                "[beta|P|E] 4|8|0.5",
	"beta 4\nP 8\nE 0.5\n":                                                "[beta|P|E] 4|8|0.5",
	"# name mean error\nx 2e-04 3e-04\nE 0.497 7e-04\n":                   "[x|E] 2e-04 ± 3e-04|0.497 ± 7e-04",
	"quantity value error\nbeta 4\ntotal energy 0.497 0.001\n":            "[beta|total energy] 4|0.497 ± 0.001",
	"name,value\nbeta,4\nE,0.497(1)\n":                                    "[beta|E] 4|0.497(1)",
	"name,mean,std,sem,unit\nE,0.5,0.1,0.01,meV\n":                        "[std|E [meV]] 0.1|0.5 ± 0.01",
	"P,observable,mean,err\n2,E,0.37,0.01\n2,V,0.2,0.02\n4,E,0.46,0.03\n": "[P|E|V] 2|0.37 ± 0.01|0.2 ± 0.02 / 4|0.46 ± 0.03|",
	"beta 4\nE 0.497 0.001\nx2 0.498(2)\n":                                "[beta|E|x2] 4|0.497 ± 0.001|0.498(2)",
	"E,0.497,0.001\nx2,0.498,0.002\n":                                     "[E|x2] 0.497 ± 0.001|0.498 ± 0.002",
	"label,P,mean,err\nrun,2,0.37,0.01\n":                                 "[label|P|mean|err] run|2|0.37|0.01",
}

func TestColumns(t *testing.T)    { expectTranscripts(t, columnCases) }
func TestMarkup(t *testing.T)     { expectTranscripts(t, markupCases) }
func TestStatements(t *testing.T) { expectTranscripts(t, statementCases) }

// Whatever is done to one row, the others come through unchanged under their own
// names, and that one is either handed out or named as left out.
func TestASpoiledRowTouchesNoOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		style := rapid.SampledFrom([][3]string{{"", ",", ""}, {"", ";", ""}, {"", "\t", ""}, {" ", "  ", ""}, {"| ", " | ", " |"}, {"", " & ", ` \\`}}).Draw(t, "style")
		width, rows := rapid.IntRange(2, 5).Draw(t, "width"), rapid.IntRange(4, 7).Draw(t, "rows")
		table := [][]string{[]string{"P", "E", "err", "V", "dV"}[:width]}
		for i := range rows {
			table = append(table, []string{fmt.Sprint(1 << i), fmt.Sprint(i, ".25"), "0.01", fmt.Sprint("-", i, ".5"), "2e-3"}[:width])
		}
		spoiled, column := rapid.IntRange(1, rows).Draw(t, "row"), rapid.IntRange(0, width-1).Draw(t, "column")
		table[spoiled][column] = rapid.SampledFrom([]string{"oops", "0.4x5", `"`, `"0.5`, "(1", "#1", "", "1 2", "1,2,3", "x=1", "a b", "*****", "E"}).Draw(t, "cell")
		text := ""
		for _, cells := range table {
			text += style[0] + strings.Join(cells, style[1]) + style[2] + "\n"
		}
		s, err := transcribe(t.Context(), strings.NewReader(text))
		for i, cells := range table[1:] {
			found := false
			for j, rows := range s.rows {
				found = found || slices.Equal(s.tables[j].Names, table[0]) && slices.ContainsFunc(rows, func(got []string) bool { return slices.Equal(got, cells) })
			}
			if i+1 == spoiled {
				found = s.lines[i+2] || slices.ContainsFunc(s.leftOut, func(o Omission) bool { return o.First == i+2 })
			}
			if !found || err != nil {
				t.Fatalf("line %d of\n%s\nis lost: %v, %v", i+2, text, s, err)
			}
		}
	})
}

func fuzzText(f *testing.F, seeds map[string]string) {
	for text := range maps.Keys(seeds) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := transcribe(t.Context(), strings.NewReader(text))
		for i, table := range s.tables {
			if err == nil && (table.Names != nil && len(table.Names) != table.Width || len(s.rows[i]) == 0) {
				t.Errorf("%d names for %d columns, in %d rows", len(table.Names), table.Width, len(s.rows[i]))
			}
		}
		if isText := !strings.ContainsAny(text, "\x00\x1f\ufffd") && !isJSON([]byte(text)[len(openingOfJSON([]byte(text))):]); err == nil && isText {
			s.checkAccounts(t, text)
		}
	})
}

func FuzzColumns(f *testing.F)    { fuzzText(f, columnCases) }
func FuzzMarkup(f *testing.F)     { fuzzText(f, markupCases) }
func FuzzStatements(f *testing.F) { fuzzText(f, statementCases) }
