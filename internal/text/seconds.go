package text

import (
	"math/big"
	"strings"
)

// Seconds gives a length of time for people, such as "4.5 s": to the millisecond, or to
// the microsecond if it is so short that it would read as none.
func Seconds(seconds *big.Rat) string {
	digits := seconds.FloatString(3)
	if digits == "0.000" {
		digits = seconds.FloatString(6)
	}
	return strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + " s"
}
