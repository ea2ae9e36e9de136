import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({property})),
      ],
    },
  },
  {files: ["web/**"], languageOptions: {globals: globals.browser}},
  {files: ["tests/**", "bench/**"], languageOptions: {globals: {...globals.node, ...globals.browser}}},
];
