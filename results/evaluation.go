package results

import (
	"io"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteEvaluation writes one policy's costs, service and constraints. JSON and
// CSV carry its caveats; beside a table the caller shows them.
func WriteEvaluation(w io.Writer, format Format, e model.Evaluation) error {
	return WriteSimulatedEvaluation(w, format, optimize.Recommendation{Evaluation: e})
}

// WriteSimulatedEvaluation is [WriteEvaluation] with the simulation that the
// figures come from, as they do in a mission.
func WriteSimulatedEvaluation(w io.Writer, format Format, r optimize.Recommendation) error {
	return WriteForeseenEvaluation(w, format, r, nil)
}

// WriteForeseenEvaluation is [WriteSimulatedEvaluation] with the policy's outlook, which may be nil.
func WriteForeseenEvaluation(w io.Writer, format Format, r optimize.Recommendation, outlook *campaign.Outlook) error {
	switch format {
	case JSON:
		return render.JSON(w, struct {
			optimize.Recommendation
			*campaign.Outlook
		}{r, outlook})
	case CSV:
		return writeRows(w, nil, evaluationRow(&r.Evaluation, r.Checked, render.BasisOf(&r.Evaluation)))
	}
	var text render.Text
	plan := render.PlanOf(&r.Evaluation, r.Checked, outlook)
	if r.Checked != nil {
		text.Paragraph(render.Grounded(r.Evaluation))
		text.Paragraph(slices.Concat([]string{"The policy is " + strategyAndCost(r.Evaluation) + "."}, plan.CostInWords(), plan.Sentences())...)
	}
	text.Evaluation(plan)
	switch {
	case !r.Feasible:
		text.Paragraph("Infeasible: " + render.Broken(r.Evaluation) + ".")
	case r.Checked != nil:
		text.Paragraph("Feasible by its means. With 95 % confidence, it " + render.Fares(r.Verdict.Overall()) + ".")
	default:
		text.Paragraph("Feasible: the model meets every limit. It was not simulated.")
	}
	return text.Write(w)
}

func evaluationRow(e *model.Evaluation, checked *optimize.Checked, b *render.Basis) render.Row {
	if b.Modelled {
		return b.Row(e)
	}
	return b.Row(e, since(2, checkCells(checked, b)...)...)
}
