package text

import (
	"errors"
	"strings"
	"testing"
	"testing/iotest"
)

func TestContainsAll(t *testing.T) {
	// "image" starts before, across and after the end of the first chunk.
	for before := 64<<10 - 6; before <= 64<<10; before++ {
		content := strings.Repeat(" ", before) + "image and name"
		if found, err := ContainsAll(strings.NewReader(content), "name", "image"); !found || err != nil {
			t.Errorf("after %d bytes: got %t, %v", before, found, err)
		}
		if found, err := ContainsAll(strings.NewReader(content), "image", "absent"); found || err != nil {
			t.Errorf("after %d bytes, with a word absent: got %t, %v", before, found, err)
		}
	}
	broken := errors.New("broken")
	if _, err := ContainsAll(iotest.ErrReader(broken), "image"); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
