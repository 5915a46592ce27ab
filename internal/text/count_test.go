package text

import (
	"strconv"
	"testing"
)

func TestList(t *testing.T) {
	for want, got := range map[string]string{
		"":                 List(nil, 2, ", ", strconv.Itoa),
		"1, 2":             List([]int{1, 2}, 2, ", ", strconv.Itoa),
		"1, 2, and 1 more": List([]int{1, 2, 3}, 2, ", ", strconv.Itoa),
		"1 or 2 or 2 more": List([]int{1, 2, 3, 4}, 2, " or ", strconv.Itoa),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
