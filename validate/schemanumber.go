package validate

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// A JSON Schema compares numbers exactly, which for 1e9999999 would take millions
// of digits.
const (
	// maxDigits bounds the digits of a number, and the exponents in a schema.
	maxDigits = 1000

	// farExponent is so large that a number with a larger exponent is beyond every
	// number in a schema, and a multiple of every power of 2 and 5 there. So a schema
	// treats all such exponents alike.
	farExponent = 10 * maxDigits

	// maxFarExponents bounds the different exponents past farExponent in one file.
	maxFarExponents = 1000
)

// splitNumber returns the digits of n, with no zero at either end, and the power of
// ten that they are multiplied by.
func splitNumber(n json.Number) (sign, digits string, exponent *big.Int, err error) {
	if len(n) > maxDigits {
		const tooLong = "the number %.20s... is past the limit of %d characters for a JSON Schema check"
		return "", "", nil, imf.Failf(tooLong, n, maxDigits).Advise("write it as a string")
	}
	unsigned, isNegative := strings.CutPrefix(strings.ToLower(string(n)), "-")
	if isNegative {
		sign = "-"
	}
	mantissa, power, _ := strings.Cut(unsigned, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits = strings.TrimRight(whole+fraction, "0")
	exponent, _ = new(big.Int).SetString(cmp.Or(power, "0"), 10)
	exponent.Add(exponent, big.NewInt(int64(len(whole)-len(digits))))
	return sign, strings.TrimLeft(digits, "0"), exponent, nil
}

// checkSchemaNumber refuses a number in a schema that is too far from 1.
func checkSchemaNumber(n json.Number) error {
	_, _, exponent, err := splitNumber(n)
	if err == nil && exponent.CmpAbs(big.NewInt(maxDigits)) > 0 {
		return imf.Failf("the exponent of %.40s is past the limit of %d for a JSON Schema", n, maxDigits).
			Advise("use a number nearer to 1")
	}
	return err
}

// standIns replaces each number of a document that is very far from 1 by a nearer
// one on which every schema gives the same verdict.
type standIns struct {
	exponents map[string]int    // the stand-in of each exponent, so that equal numbers stay equal
	originals map[string]string // the number that each stand-in replaces
}

func newStandIns() *standIns { return &standIns{map[string]int{}, map[string]string{}} }

// apply returns a decoded JSON value with its stand-ins.
func (s *standIns) apply(value any) (_ any, err error) {
	switch value := value.(type) {
	case json.Number:
		return s.number(value)
	case []any:
		for i := 0; i < len(value) && err == nil; i++ {
			value[i], err = s.apply(value[i])
		}
	case map[string]any:
		for key, member := range value {
			value[key], err = s.apply(member)
			if err != nil {
				break
			}
		}
	}
	return value, err
}

func (s *standIns) number(n json.Number) (json.Number, error) {
	if len(n) <= maxDigits && !strings.ContainsAny(string(n), "eE") {
		return n, nil
	}
	sign, digits, exponent, err := splitNumber(n)
	switch {
	case err != nil:
		return n, err
	case digits == "":
		return "0", nil
	case exponent.CmpAbs(big.NewInt(farExponent)) <= 0:
		return n, nil
	}
	key := exponent.String()
	if s.exponents[key] == 0 {
		s.exponents[key] = exponent.Sign() * (farExponent + 1 + len(s.exponents))
	}
	if len(s.exponents) > maxFarExponents {
		const tooMany = "the file is past the limit of %d different exponents beyond %d for a JSON Schema check"
		return n, imf.Failf(tooMany, maxFarExponents, farExponent).Advise("write such numbers as strings")
	}
	standIn := fmt.Sprintf("%s%se%d", sign, digits, s.exponents[key])
	s.originals[standIn] = string(n)
	return json.Number(standIn), nil
}

// restore gives a message the document's own numbers again.
func (s *standIns) restore(message string) string {
	words := strings.Split(message, " ")
	for i, word := range words {
		words[i] = cmp.Or(s.originals[word], word)
	}
	return strings.Join(words, " ")
}
