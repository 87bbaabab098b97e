// Package words reads what people type, for the command and the page: other names, and slips of the keyboard.
package words

import (
	"cmp"
	"strings"
)

// ByMember turns groups of words, each under its meaning, into the meaning of each word.
func ByMember(groups map[string]string) map[string]string {
	meanings := map[string]string{}
	for meaning, words := range groups {
		for word := range strings.FieldsSeq(words) {
			meanings[word] = meaning
		}
	}
	return meanings
}

// Nearest returns the words that a typed one may be a slip for, or the start of.
func Nearest(typed string, words []string) (best []string) {
	typed = strings.ToLower(typed)
	fewest := min(max(len(typed)/3, 1), 3)
	for _, word := range words {
		lower := strings.ToLower(word)
		if len(typed) < 2 || len(typed) > 100 || len(word) < 2 {
			continue
		}
		slips := slipsBetween(typed, lower)
		if strings.HasPrefix(lower, typed) || len(word) > 3 && strings.HasPrefix(typed, lower) {
			slips = min(slips, 1)
		} else if slips > 0 && len(typed) == 2 && len(word) == 2 {
			continue
		}
		if slips < fewest {
			best, fewest = nil, slips
		}
		if slips == fewest {
			best = append(best, word)
		}
	}
	return best
}

// slipsBetween counts the letters added, dropped, changed or swapped with their neighbour.
func slipsBetween(a, b string) int {
	slips := make([][]int, len(a)+1)
	for i := range slips {
		slips[i] = make([]int, len(b)+1)
		for j := range slips[i] {
			if i == 0 || j == 0 {
				slips[i][j] = i + j
				continue
			}
			slips[i][j] = min(slips[i-1][j], slips[i][j-1], slips[i-1][j-1]) + 1
			if a[i-1] == b[j-1] {
				slips[i][j] = slips[i-1][j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				slips[i][j] = min(slips[i][j], slips[i-2][j-2]+1)
			}
		}
	}
	return slips[len(a)][len(b)]
}

// DidYouMean is a question to end a message with, or else the fallback.
func DidYouMean(guesses []string, fallback string) string {
	question := ""
	if len(guesses) > 0 {
		question = "did you mean " + strings.Join(guesses, " or ") + "?"
	}
	return cmp.Or(question, fallback)
}
