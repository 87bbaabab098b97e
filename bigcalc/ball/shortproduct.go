package ball

import (
	"math/big"
	"math/bits"
)

// shortProductWords is the measured size from which a short product is quicker.
const shortProductWords = 48

// shortProductError bounds the error of shortProduct, in its units.
const shortProductError = 6

// shortProduct returns about x·y / B^cut, where B is the word base, without
// forming the low words that rounding would throw away.
//
// Split both at l ≤ cut/2 words: x = x₁B^l + x₀. Three parts are left out: x₀y₀,
// and in each cross product the words of the high factor below B^(cut−2l). Each
// is under one unit, as is the fraction cut from each of the three products kept.
func shortProduct(x, y *big.Int, cut int) *big.Int {
	l := min(cut/4, len(x.Bits()), len(y.Bits()))
	words := func(z *big.Int, from, to int) *big.Int {
		all := z.Bits()
		to = min(to, len(all))
		return new(big.Int).SetBits(all[min(from, to):to:to])
	}
	const end = 1 << 30
	high := new(big.Int).Mul(words(x, l, end), words(y, l, end))
	high.Rsh(high, uint(cut-2*l)*bits.UintSize)
	cross := new(big.Int)
	high.Add(high, words(cross.Mul(words(x, cut-l, end), words(y, 0, l)), l, end))
	high.Add(high, words(cross.Mul(words(y, cut-l, end), words(x, 0, l)), l, end))
	if x.Sign() != y.Sign() {
		high.Neg(high)
	}
	return high
}
