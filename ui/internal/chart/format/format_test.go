package format

import (
	"math"
	"testing"
	"time"
)

func TestWriting(t *testing.T) {
	start := time.Date(2020, 2, 24, 0, 0, 0, 0, time.UTC)
	for _, c := range [][2]string{
		{Number(6.767169), "6.767"}, {Number(-1234567.8), "−1,234,568"}, {Number(1e-17), "0"}, {Number(-3.21e-8), "−3.21e-8"},
		{Digits(math.Inf(1), 3), "∞"}, {Decimals(-0.004, 1), "0.0"}, {Short(0.30000000000000004), "0.3"}, {Short(100), "100"},
		{Percent(0.6804), "68.0%"}, {Percent(0.0042), "0.42%"}, {Percent(1e-6), "0.00010%"},
		{People(999_999.7), "1.00 million"}, {People(254_497.2), "254,497"}, {People(2.5), "2.5"}, {Signed(People(-12)), "−12"},
		{Units{}.Day(15.71), "day 15.7"}, {Units{Start: &start}.Day(4.9), "29 Feb 2020"}, {Units{Population: 763}.Share(0.5), "382"},
		{Money(6261.4, "EUR"), "€6,261"}, {Money(-3.786e11, "usd"), "−$379 billion"}, {Money(2.5, "CHF"), "CHF 2.50"},
		{Money(9.997e11, "GBP"), "£1.00 trillion"}, {Money(6.9091, ""), "6.909"},
		{Compact(1_349_600), "1.3M"}, {Compact(13_460), "13k"}, {Compact(999_600), "1M"}, {Compact(314_400), "314k"}, {Compact(4_804), "4,800"},
		{Line("a\tb\x00\x1b"), "a b\ufffd\ufffd"}, {Capital("été"), "Été"}, {List([]string{"a", "b", "c"}), "a, b and c"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
