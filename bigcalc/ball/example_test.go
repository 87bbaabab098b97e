package ball_test

import (
	"fmt"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
)

func Example() {
	tiny := ball.New(big.NewRat(-500_000, 1), 128).Exp()
	fmt.Println(tiny.Decimal(20))
	_, proved := tiny.Decimal(60)
	fmt.Println("60 digits from 128 bits:", proved)
	// Output:
	// 5.7418041398924071790e-217148 true
	// 60 digits from 128 bits: false
}
