package text

import (
	"strconv"
	"strings"
)

// Count gives a number with a noun whose plural ends in s: "1 file", "2 files".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}

// List names the first few items for a message and counts the rest. With the
// separator ", " it ends ", and 3 more", and with " or " it ends " or 3 more".
func List[T any](items []T, most int, separator string, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), most)] {
		names = append(names, name(item))
	}
	if len(items) > most {
		rest := strconv.Itoa(len(items)-most) + " more"
		if separator == ", " {
			rest = "and " + rest
		}
		names = append(names, rest)
	}
	return strings.Join(names, separator)
}
