package textinput

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// shortDecimal reads the usual number of a long series, more quickly than
// strconv.ParseFloat. Up to 15 digits and a power of ten up to 10²² are both
// exact in float64, so their product or quotient is correctly rounded.
func shortDecimal(field string) (x float64, hasPoint, ok bool) {
	const mostDigits = 15
	if field == "" || len(field) > mostDigits+6 {
		return 0, false, false
	}
	i, digits, point := 0, 0, -1
	if field[0] == '-' {
		i++
	}
	var whole int64
	for ; i < len(field); i++ {
		if c := field[i] - '0'; c <= 9 {
			whole, digits = 10*whole+int64(c), digits+1
		} else if field[i] == '.' && point < 0 {
			point = digits
		} else {
			break
		}
	}
	power := 0
	if rest := field[i:]; rest != "" {
		if len(rest) != 4 || rest[0]|' ' != 'e' || rest[1] != '+' && rest[1] != '-' || rest[2]-'0' > 9 || rest[3]-'0' > 9 {
			return 0, false, false
		}
		if power = int(rest[2]-'0')*10 + int(rest[3]-'0'); rest[1] == '-' {
			power = -power
		}
	}
	if point >= 0 {
		power -= digits - point
	}
	if digits == 0 || digits > mostDigits || max(power, -power) >= len(powersOfTen) {
		return 0, false, false
	}
	if x = float64(whole); power < 0 {
		x /= powersOfTen[-power]
	} else {
		x *= powersOfTen[power]
	}
	if field[0] == '-' {
		x = -x
	}
	return x, point >= 0, true
}
