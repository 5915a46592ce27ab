package trackfile

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func BenchmarkWrap(b *testing.B) {
	c := content("in", largeDocument(32<<20))
	for name, opt := range map[string]WrapOptions{
		"copy": {NoValidate: true, NoHash: true}, "hash": {NoValidate: true}, "validate": {},
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(c.Document.Size)
			for b.Loop() {
				testkit.Must(Wrap(b.Context(), io.Discard, c, opt, imf.Env{}))
			}
		})
	}
}

func BenchmarkResources(b *testing.B) {
	for _, n := range []int{MaxResources / 10, MaxResources} {
		c := content("in", xmlDocument, manyResources(n)...)
		src, _ := wrap(b, c, WrapOptions{}, imf.Env{})
		dir := filepath.Join(b.TempDir(), "out")
		for name, work := range map[string]func(){
			"wrap":  func() { testkit.Must(Wrap(b.Context(), io.Discard, c, WrapOptions{}, imf.Env{})) },
			"check": func() { testkit.NoError(b, Check(b.Context(), src, imf.Env{})) },
			"unwrap": func() {
				testkit.Must(Unwrap(b.Context(), testkit.Must(NewReader(src, imf.Env{})), dir, UnwrapOptions{},
					imf.Env{}))
				os.RemoveAll(dir)
			},
		} {
			b.Run(name+"/"+strconv.Itoa(n), func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
	}
}
