import { directoryAtHand, type Fact, Wording } from "@weibel/operations";
import type { ComponentChildren } from "preact";
import { usePageContext } from "../page-context.js";

/** Some elements of a type in the catalogue. */
export function Elements({ elements }: { elements: Record<string, unknown> }) {
  const { language, config } = usePageContext();
  const wording = new Wording(language, directoryAtHand(config), true);
  return <FactList facts={wording.factsOf(elements, undefined)} />;
}

/** `children` are further rows. */
export function FactList({ facts, children }: { facts: Fact[]; children?: ComponentChildren }) {
  return (
    <dl>
      {facts.map(({ label, explanation, value, meaning, facts: inner }) =>
        inner ? (
          <div class="group">
            <dt title={explanation}>{label}</dt>
            <dd>{inner.length > 0 && <FactList facts={inner} />}</dd>
          </div>
        ) : (
          <Row label={label} explanation={explanation}>
            {meaning ? `${meaning} ` : value}
            {meaning && <small class="code">{value}</small>}
          </Row>
        ),
      )}
      {children}
    </dl>
  );
}

interface RowProps {
  label: string;
  explanation?: string | undefined;
  children: ComponentChildren;
}

export function Row({ label, explanation, children }: RowProps) {
  return (
    <>
      <dt title={explanation}>{label}</dt>
      <dd class="as-written">{children}</dd>
    </>
  );
}
