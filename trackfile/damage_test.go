package trackfile

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// Damage outside the payloads never changes or drops one without a word.
func TestDamageIsNeverSilent(t *testing.T) {
	good := testkit.Must(io.ReadAll(change(noHeaderFill).source().Reader()))
	payloads := []string{xmlDocument, pngBytes, noteBytes}
	inPayload := func(i int) bool {
		return slices.ContainsFunc(payloads, func(p string) bool {
			start := bytes.Index(good, []byte(p))
			return start <= i && i < start+len(p)
		})
	}
	for i := range good {
		if inPayload(i) || testing.Short() && i%5 != 0 {
			continue
		}
		for _, flip := range []byte{0x01, 0x80} {
			data := slices.Clone(good)
			data[i] ^= flip
			env, found := testkit.Env("")
			r, err := NewReader(imf.NewSource("damaged.mxf", data), env)
			if err != nil || len(*found) > 0 {
				continue
			}
			got := []string{readDocument(r)}
			for _, res := range r.Resources {
				got = append(got, readResource(res))
			}
			if !slices.Equal(got, payloads) || r.Offset != nil {
				t.Errorf("byte %d ^ %#x: got %.40q, offset %v", i, flip, got, r.Offset)
			}
		}
	}
}
