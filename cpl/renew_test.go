package cpl

import (
	"bytes"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestWriteToWritesTheRenewedFile(t *testing.T) {
	for _, bom := range []string{"", "\ufeff"} {
		p := read(t, bom+programme())
		oldID := p.ID.String()
		env, _ := testkit.Env("renew")
		testkit.NoError(t, p.Renew(env))
		want := strings.NewReplacer(
			oldID, p.ID.String(),
			"2026-01-02T03:04:05Z", p.IssueDate,
			"a test", p.Creator,
		).Replace(bom + programme())

		var got bytes.Buffer
		n, err := p.WriteTo(&got)
		testkit.NoError(t, err)
		if got.String() != want || n != int64(len(want)) || string(p.Bytes()) != want {
			t.Errorf("wrote %d bytes, want %d:\n%s", n, len(want), &got)
		}
	}
}
