package format

import (
	"math"
	"strings"
)

var symbols = map[string]string{"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "€": "€", "$": "$", "£": "£"}

// WithCurrency puts a currency between the sign and the digits of a written number.
func WithCurrency(number, currency string) string {
	symbol, known := symbols[strings.ToUpper(currency)]
	if !known && currency != "" {
		symbol = Line(currency) + " "
	}
	if digits, negative := strings.CutPrefix(number, minus); negative {
		return minus + symbol + digits
	}
	return symbol + number
}

// Money writes a sum, such as "€6,261" or "€379 billion". Without a currency it is a plain Number.
func Money(sum float64, currency string) string {
	switch size := math.Abs(sum); {
	case currency == "":
		return Number(sum)
	case size < 1e-6:
		return WithCurrency("0", currency)
	case size < 0.1:
		return WithCurrency(Digits(sum, 2), currency)
	case size < 99.995:
		return WithCurrency(Decimals(sum, 2), currency)
	}
	return WithCurrency(People(sum), currency)
}

// Compact writes a count in few letters, to two digits or three: "1.2M", "310k" or "4,800".
func Compact(x float64) string {
	// Rounding picks the suffix. The digits come from x itself, or 1.349 would go through 1.35 to 1.4.
	rounded := Significant(x, 3)
	for i, suffix := range []string{"tn", "bn", "M", "k"} {
		if unit := math.Pow10(12 - 3*i); math.Abs(rounded) >= max(unit, 1e4) {
			return trimZeros(Digits(x/unit, 2)) + suffix
		}
	}
	return People(rounded)
}
