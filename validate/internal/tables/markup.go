package tables

import (
	"regexp"
	"strings"
	"sync"
)

// pattern compiles an expression when it is first used, to keep the start quick.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

const ruleReason = "it is a rule or markup"

var bars = strings.NewReplacer("│", "|", "┃", "|", "║", "|", `\|`, "¦")

// tidy takes a closing remark and Markdown off a line. The cells of a table with
// bars come out separated by tabs.
func tidy(e *entry) {
	if i := strings.Index(strings.ReplaceAll(e.body, "\t", " "), " #"); i >= 0 && strings.Count(e.body[:i], `"`)%2 == 0 && !isCellWithHash(e.body, i) {
		remark := strings.Fields(e.body[i+2:])
		if e.body = e.body[:i]; len(remark) == 1 && averageWords.has(remark[0]) && !strings.ContainsAny(e.body, "=:") {
			e.omit(Summary, summaryReason)
		}
	}
	line := strings.TrimSpace(bars.Replace(e.body))
	switch {
	case isRule(line):
		e.body, e.markup = "", strings.Contains(line, "|")
		e.omit(Prose, ruleReason)
	case progress().MatchString(line):
		e.omit(Prose, proseReason)
	case line[0] == '|' || strings.Contains(line, " | "):
		cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|"), "|")
		for i, cell := range cells {
			cells[i] = plainCell(cell)
		}
		e.body, e.markup, e.ended = strings.Join(cells, "\t"), true, e.ended || strings.HasSuffix(line, "|")
	case strings.Count(line, "$") >= 2 || strings.Contains(line, "10^") || strings.Contains(line, "×") || strings.Contains(line, `\pm`):
		e.body = plainMath(e.body)
	}
}

// isCellWithHash spots a label such as "run #2" that has cells after it.
func isCellWithHash(line string, at int) bool {
	return strings.Contains(line[:at], "|") && strings.Contains(line[at:], "|") ||
		at+2 < len(line) && line[at+2] != ' ' && holdsNumbers(line[at+1:])
}

func isRule(line string) bool {
	const longestOverflow = 25 // Fortran fills the field of a number that does not fit with stars
	if line != "" && strings.Trim(line, "* \t") == "" {
		return len(line) > longestOverflow && !strings.ContainsAny(line, " \t")
	}
	return strings.HasPrefix(line, "```") || strings.TrimFunc(line, func(c rune) bool {
		return strings.ContainsRune("-=+|:_~.,;\" \t", c) || '─' <= c && c <= '╿'
	}) == ""
}

var (
	progress     = pattern(`^\d+ +(?:/|of) +\d+(?: +[^\d=]*)?$`)
	bold         = pattern(`\*\*([^*\s](?:[^*]*[^*\s])?)\*\*`)
	footnote     = pattern(`^([-+(]?\d*\.\d[-+\d\s.e±()]*?)\s*(?:\^\(?[a-z*†‡,]+\)?|[*†‡]{1,2})$`)
	sharedPower  = pattern(`^([-+]?[\d.]+ ?(?:±|\+-) ?[\d.]+) (e[-+]?\d+)$`)
	emphasis     = pattern("^(?:\\*{1,2}([^*]+)\\*{1,2}|__(.+)__|`(.+)`)$")
	fraction     = pattern(`\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}`)
	withUnit     = pattern(`\\(?:SI|qty)\{([^{}]*)\}\{`)
	invisible    = pattern(`\\(?:[hv]?phantom|[hv]space\*?|cellcolor|rowcolor|textcolor|color|label|cite|footnote|tnote)\{[^{}]*\}|\\footnotemark(?:\[\w*\])?|\\multirow(?:\[\w\])?\{[^{}]*\}\{[^{}]*\}`)
	command      = pattern(`\\(?:[a-zA-Z]+|.)`)
	powerOfTen   = pattern(`([\d.)])\s*[×·x*]\s*10\^\(?([+-]?\d+)\)?`)
	barePower    = pattern(`(^|[^\d.])10\^([+-]?\d+)`)
	raisedPower  = pattern(`10[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	lowered      = strings.NewReplacer("10", "10^", "⁻", "-", "⁺", "+", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	grouping     = strings.NewReplacer("$", "", "{", "", "}", "", "~", " ", "ħomega", "ħω", "ħ omega", "ħω")
	closedUp     = strings.NewReplacer("< ", "<", " >", ">", "_ ", "_", "^ ", "^", "( ", "(", " )", ")", "[ ", "[", " ]", "]")
	entities     = strings.NewReplacer("&plusmn;", "±", "&lt;", "<", "&gt;", ">", "&nbsp;", " ", "<sub>", "_", "</sub>", "", "<sup>", "^", "</sup>", "")
	fontCommands = words("mathrm mathbf mathit mathsf mathcal text textrm textbf textit texttt textsc emph bm boldsymbol rm bf it bfseries " +
		"num si unit mbox ensuremath left right displaystyle operatorname quad small")
	symbols = map[string]string{
		"pm": "±", "times": "×", "cdot": "×", "langle": "<", "rangle": ">", "textless": "<", "textgreater": ">", "infty": "inf", "approx": "=",
		"textasciicircum": "^", "varepsilon": "eps", "epsilon": "eps", "hbar": "ħ", ",": "", ";": " ", "!": "", ":": " ", "(": "", ")": "",
	}
)

// plainMath respells LaTeX as plain text: $4.7\times10^{-3}$ becomes 4.7e-3.
func plainMath(text string) string {
	if strings.Contains(text, `\`) {
		text = fraction().ReplaceAllString(invisible().ReplaceAllString(text, ""), "$1/$2")
		text = command().ReplaceAllStringFunc(withUnit().ReplaceAllString(text, "$1 {"), func(name string) string {
			if symbol, ok := symbols[name[1:]]; ok || fontCommands[name[1:]] {
				return symbol
			}
			return name[1:]
		})
	}
	if text = grouping.Replace(text); strings.Contains(text, "10") {
		text = raisedPower().ReplaceAllStringFunc(text, lowered.Replace)
		text = barePower().ReplaceAllString(powerOfTen().ReplaceAllString(text, "${1}e$2"), "${1}1e$2")
	}
	return text
}

func plainCell(cell string) string {
	cell = emphasis().ReplaceAllString(strings.TrimSpace(entities.Replace(cell)), "$1$2$3")
	cell = closedUp.Replace(strings.Join(strings.Fields(plainMath(bold().ReplaceAllString(cell, "$1"))), " "))
	cell = sharedPower().ReplaceAllString(footnote().ReplaceAllString(cell, "$1"), "($1)$2")
	if rest, ok := strings.CutPrefix(cell, "- "); ok && startsLikeNumber(rest) {
		return "-" + rest
	}
	return cell
}
