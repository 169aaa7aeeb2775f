import type { PendingChange } from "@weibel/rp";
import { type Finding, formatAhvNumber, parseAhvNumber } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import type { ComponentChildren } from "preact";
import { type PageContext, usePageContext } from "../../page-context.js";
import { Facts, Office } from "../../parts.js";
import { placeOf, sentenceOf } from "./findings.js";
import type { Field, Form } from "./forms.js";

interface Props {
  change: PendingChange;
  form: Form;
  /** Why it was refused. */
  findings?: Finding[];
  /** Stands beside the button. */
  children?: ComponentChildren;
}

export function ChangeForm({ change, form, findings = [], children }: Props) {
  const context = usePageContext();
  const { say, config } = context;
  const errorsAt = (name: string) =>
    findings
      .filter((found) => found.severity === "error" && placeOf(found).column === name)
      // A row's finding is about the table's column, and not about a field of that name.
      .filter((found) => !form.columns || !placeOf(found).row)
      .map((found) => sentenceOf(context, found));
  return (
    <form
      class="change-form"
      method="post"
      action={`/rp/orders/${change.id}`}
      enctype="multipart/form-data"
    >
      {form.columns && <FileInput change={change} columns={form.columns} />}
      {[...new Set(form.fields.map(({ group }) => group))].map((legend) => {
        const fields = form.fields.filter(({ group }) => group === legend);
        const inputs = fields.map((field) => (
          <Input {...field} value={change.fields[field.name] ?? ""} errors={errorsAt(field.name)} />
        ));
        return legend ? (
          <fieldset class="fields">
            <legend>{say(legend)}</legend>
            {inputs}
          </fieldset>
        ) : (
          inputs
        );
      })}
      <datalist id="partners">
        {config.partners.map(({ id, name }) => (
          <option value={id}>{name}</option>
        ))}
      </datalist>
      <div class="controls">
        <button class="primary" type="submit">
          {say(words.pendingChange.check)}
        </button>
        {children}
      </div>
    </form>
  );
}

function FileInput({
  change: { id, fileName },
  columns = [],
}: {
  change: PendingChange;
  columns: Form["columns"];
}) {
  const { say, name, config } = usePageContext();
  const [needed = [], optional = []] = [true, false].map((wanted) =>
    columns.flatMap((column) =>
      column.required === wanted ? name(words.fields, column.name) : [],
    ),
  );
  return (
    <div class="field">
      <label for="field-file">{say(words.fields.file)}</label>
      <input
        id="field-file"
        type="file"
        name="file"
        required={fileName === null}
        aria-describedby="about-file"
        data-limit={config.http.uploadSize}
        data-too-large={say(words.pendingChange.tooLarge)}
      />
      <small id="about-file">
        {fileName !== null && `${say(words.pendingChange.kept({ name: fileName }))} `}
        {say(words.pendingChange.columns({ columns: needed }))}{" "}
        {optional.length > 0 && say(words.pendingChange.optional({ columns: optional }))}
      </small>
      <a class="template" href={`/rp/orders/${id}/template.xlsx`}>
        {say(words.pendingChange.template)}
      </a>
    </div>
  );
}

function Input(props: Field & { value: string; errors: string[] }) {
  const { name, box, choices, hint, value, errors } = props;
  const context = usePageContext();
  const shared = {
    ...{ id: `field-${name}`, name },
    "aria-describedby": `about-${name}`,
    "aria-invalid": errors.length > 0 || undefined,
  };
  const label = <label for={shared.id}>{context.say(props.label)}</label>;
  return (
    <div class={box ? "field box" : "field"}>
      {box && <input {...shared} type="checkbox" value="true" checked={value === "true"} />}
      {label}
      {choices && (
        <select {...shared}>
          <option value="">–</option>
          {choices.map(([code, text]) => (
            <option value={code} selected={code === value}>
              {textOf(context, text)}
            </option>
          ))}
        </select>
      )}
      {!box && !choices && (
        <input
          {...shared}
          value={value}
          maxlength={200}
          autocomplete="off"
          list={hint === words.fieldHints.sedexId ? "partners" : undefined}
        />
      )}
      <small id={`about-${name}`}>
        {errors.map((error) => (
          <strong>{error} </strong>
        ))}
        {hint && context.say(hint)}
      </small>
    </div>
  );
}

const textOf = ({ say }: PageContext, text: Text | string) =>
  typeof text === "string" ? text : say(text);

/** What the change is about, and with `entered` also what was filled in. */
export function ChangeFacts({ change, form, entered }: Props & { entered?: boolean }) {
  const context = usePageContext();
  const shown = ({ name, choices }: Pick<Field, "name"> & Partial<Field>): ComponentChildren => {
    const value = change.fields[name];
    const chosen = choices?.find(([code]) => code === value)?.[1];
    if (!value || chosen) return chosen && textOf(context, chosen);
    if (name === "recipientId" || name === "senderId") return <Office id={value} />;
    if (name === "request") return context.name(words.rpKinds, value);
    if (name === "journalKind") return context.name(words.journalKinds, value);
    if (value === "true" || value === "false")
      return context.say(value === "true" ? words.rp.yes : words.rp.no);
    const vn = name === "vn" && parseAhvNumber(value);
    return vn ? formatAhvNumber(vn) : value;
  };
  const fields = [...form.about, ...(entered ? form.fields : [])];
  return (
    <Facts
      facts={[
        [words.fields.file, entered && change.fileName],
        ...fields.map((field): [Text, ComponentChildren] => [field.label, shown(field)]),
      ]}
    />
  );
}
