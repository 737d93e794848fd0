package format_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
	"example.com/popcheck/market/format"
)

func clinic(t *testing.T) *market.Instance {
	in, err := market.FromLists([]string{"ann: lab > 7", "Zoë: lab", "cy:"}, []string{"lab: ann = Zoë", "7: ann"})
	require.NoError(t, err)
	return in
}

func TestMatchingsAsOtherToolsWriteThem(t *testing.T) {
	for _, text := range []string{
		`{"matching": [2, 1], "size": 2}`, `[1, 2]`, `{"pairs": [["ann", 7], ["Zoë", "lab"]]}`, `[["lab", "Zoë"], ["7", "ann"]]`,
		`{"ann": "7", "Zoë": "lab", "cy": null}`, `{"lab": ["Zoë"], "7": ["ann"]}`,
		"ann,7,7\nZoë,lab,1\n", "student,project,first choice\nann,7,lab\nZoë,lab,lab\n", "ann 7\nZoe\u0308   lab\n", "Student;Project\nann;7,0\nZoë;lab\ncy;\n",
		"# a summary, with \"quotes\"\nu,w,edge\nann,7,1\nZoë,lab,2\n", "lab\tZoë\r\n7.0\tann\r\n", "Edge,W,U\n1E+00,7,ANN\n2,lab,Zoë\n",
	} {
		m, err := format.ReadMatching(file(text), clinic(t), format.Options{})
		require.NoError(t, err, text)
		require.Equal(t, market.Matching{1, 2}, m, text)
	}
}

func TestMatchingErrors(t *testing.T) {
	for text, want := range map[string]string{
		`{"matching": null}`:    "the matching is null",
		`{"matching": [3]}`:     "f:1:15: there is no edge 3",
		`{"matching": [-1]}`:    "there is no edge -1",
		`{"matching": [0, 1]}`:  "not a matching",
		`{"matchng": [0]}`:      `"matchng" is neither`,
		"ann,lab\nbo,lab\n":     `f:2: "bo" is no agent`,
		"bo,lab\n":              `f:1: "bo" is no agent`,
		"a1,b1\n":               `f:1: "a1" is no agent`,
		",lab,1\n":              `"" is no agent`,
		"Zoë,7\n":               `no edge joins "Zoë" and "7"`,
		"ann,lab\nann,7\n":      `f:2: this is not a matching: "ann" is matched twice`,
		"ann,lab\nZoë,lab\n":    "above its capacity of 1",
		"u,w,edge\nann,lab,2\n": "edge 2 does not join",
		"lab,ann,Zoë\n":         `f:1:3: "Zoë" is a third agent`,
		"ann lab 7\nZoë lab\n":  `f:1:3: "7" is a third agent`,
		"Segmentation fault\n":  "no line names a pair",
	} {
		_, err := format.ReadMatching(file(text), clinic(t), format.Options{})
		require.ErrorContains(t, err, want, text)
	}
}

func TestParallelEdgesNeedIndices(t *testing.T) {
	in := clinic(t)
	in.Edges = append(in.Edges, in.Edges[0])
	_, err := format.ReadMatching(file("ann,lab\n"), in, format.Options{})
	require.ErrorContains(t, err, "edges 0 and 3 both join")
	m, err := format.ReadMatching(file("u,w,edge\nann,lab,3\n"), in, format.Options{})
	require.NoError(t, err)
	require.Equal(t, market.Matching{3}, m)
}

func TestIndicesThatContradictTheirPairsAreReported(t *testing.T) {
	var warnings []string
	_, err := format.ReadMatching(file(`{"matching": [0], "pairs": [["ann", "7"]]}`), clinic(t), warned(format.Options{}, &warnings))
	require.NoError(t, err)
	require.Len(t, warnings, 1)
}
