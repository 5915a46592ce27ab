package imp

import (
	"context"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// pairedMarkers returns the CPL's markers as events that any carrier can hold. A lone
// marker at the very end goes on the last frame, since no other carrier plays it there.
func pairedMarkers(
	ctx context.Context, playlist *cpl.Playlist, t *cpl.Track, env imf.Env,
) (*simplescheme.Document, error) {
	paired, _, err := flatten.Pairs(ctx, playlist, t, env)
	if err != nil {
		return nil, err
	}
	end := edgeAt(secondsOf(playlist), paired.EditRate)
	lastFrame := edgeAt(playlist.EditRate.Seconds(max(playlist.Duration-1, 0)), paired.EditRate)
	doc := *paired
	doc.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range paired.All() {
			if e.Start == end.ceiling {
				e.Start, e.End = lastFrame.floor, lastFrame.floor
			}
			if !yield(e, err) {
				return
			}
		}
	}
	return &doc, nil
}
