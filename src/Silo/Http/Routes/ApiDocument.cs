using System.Text.Json;
using ChaosOpt.Client;
using ChaosOpt.Views;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>
/// The OpenAPI document, which is made from the routes and their types when it is asked for. This adds what those do
/// not tell: what routes read for themselves, and the JSON of types that write their own.
/// </summary>
internal static class ApiDocument
{
    private const string Bearer = "bearer";

    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => $"/{route.RelativePath}".StartsWith(HttpSite.Api, StringComparison.Ordinal);
        options.AddOperationTransformer(DescribeAsync);
        options.AddSchemaTransformer((schema, context, _) =>
        {
            Describe(schema, context.JsonTypeInfo.Type);
            if (context.JsonPropertyInfo is { } key && key.DeclaringType.Namespace == typeof(StudyView).Namespace)
            {
                AllowGaps(schema, key.PropertyType);
            }

            return Task.CompletedTask;
        });
        options.AddDocumentTransformer((document, _, _) =>
        {
            Describe(document);
            return Task.CompletedTask;
        });
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        IList<object> metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (QueryParameter given in metadata.OfType<QueryParameter>())
        {
            OpenApiSchema schema = await context.GetOrCreateSchemaAsync(given.Type, null, cancellation);
            AddParameter(operation, ParameterLocation.Query, given.Name, schema, given.Description);
        }

        if (metadata.OfType<JsonBody>().SingleOrDefault() is { } body)
        {
            operation.RequestBody = Body(("application/json", await ReferToAsync(body.Type)));
        }

        if (operation.OperationId is StudyRoutes.Submit or ExperimentRoutes.Submit)
        {
            DescribeSubmission(operation, operation.OperationId == StudyRoutes.Submit ? StudyKeys() : ExperimentKeys());
        }

        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "An error. After 429 or 503, the same call may succeed later.",
            Content = Content((ProblemDetails.MediaType, await ReferToAsync(typeof(ProblemDetails)))),
        };

        async Task<IOpenApiSchema> ReferToAsync(Type type)
        {
            context.Document!.AddComponent(type.Name, await context.GetOrCreateSchemaAsync(type, null, cancellation));
            return new OpenApiSchemaReference(type.Name, context.Document);
        }
    }

    private static void DescribeSubmission(OpenApiOperation operation, OpenApiSchema keys)
    {
        AddParameter(
            operation,
            ParameterLocation.Header,
            Submissions.KeyHeader,
            Of(JsonSchemaType.String),
            "Any text; it makes a retry safe. It determines the id, unless the parameter id is given.");
        operation.RequestBody = Body(("application/json", keys), ("application/toml", Of(JsonSchemaType.String)));
        ((OpenApiResponse)operation.Responses!["201"]).Headers = new Dictionary<string, IOpenApiHeader>
        {
            ["Location"] = new OpenApiHeader { Description = "Its path.", Schema = Of(JsonSchemaType.String) },
        };
    }

    private static OpenApiSchema ExperimentKeys()
    {
        const JsonSchemaType Items = JsonSchemaType.Array | JsonSchemaType.Object | JsonSchemaType.String;
        const JsonSchemaType Numbers = JsonSchemaType.Array | JsonSchemaType.Integer | JsonSchemaType.String;
        OpenApiSchema experiment = Of(JsonSchemaType.Object, "The keys of an experiment file. It can name no file.");
        experiment.Required = new HashSet<string> { "algorithms" };
        experiment.Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["name"] = Of(JsonSchemaType.String),
            ["algorithms"] = Of(Items, "Names, or tables with name, label, options, islands and topology."),
            ["problems"] = Of(Items, "Test functions' names, or tables with a benchmark or an inline study."),
            ["seeds"] = Of(Numbers, "A count or a list."),
            ["dimensions"] = Of(Numbers, "One or a list."),
            ["functions"] = Of(Numbers, "Which of the suite bbob."),
            ["instances"] = Of(Numbers, "A count or a list, for BBOB functions."),
            ["shifts"] = Of(Numbers, "A count or a list, for the other test functions."),
            ["bounds"] = Of(JsonSchemaType.Array, "[min, max], in place of a test function's box."),
            ["budget"] = Of(JsonSchemaType.Integer | JsonSchemaType.String, "Evaluations in a run, or 1000 * D."),
            ["precision"] = Of(JsonSchemaType.Number, "The error that counts as success."),
            ["early_stop"] = Of(JsonSchemaType.Boolean, "Whether a run ends at its target."),
        };
        return experiment;
    }

    private static OpenApiSchema StudyKeys()
    {
        OpenApiSchema study = Of(JsonSchemaType.Object, "The keys of a study file. It can name no file or command.");
        study.Required = new HashSet<string> { "objective" };
        study.Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["name"] = Of(JsonSchemaType.String),
            ["seed"] = Of(JsonSchemaType.Integer),
            ["objective"] = Of(JsonSchemaType.Object, "One of formula, benchmark, fit and external, with its keys."),
            ["variables"] = Of(
                JsonSchemaType.Object,
                "For each name, [min, max], or a table with any of min, max, start and step, or with choices."),
            ["search"] = Of(JsonSchemaType.Object, "algorithm, islands, topology, options, known and known_columns."),
            ["stop"] = Of(JsonSchemaType.Object, "evaluations, target, time and patience."),
        };
        return study;
    }

    private static void Describe(OpenApiSchema schema, Type type)
    {
        if (type == typeof(Point))
        {
            const JsonSchemaType Scalar = JsonSchemaType.Number | JsonSchemaType.String | JsonSchemaType.Boolean;
            OpenApiSchema value = Of(Scalar | JsonSchemaType.Array);
            value.Items = Of(Scalar);
            (schema.Type, schema.AdditionalProperties) = (JsonSchemaType.Object, value);
            schema.Description = "Each variable's value: a number, a text, a Boolean, or a vector's list of them.";
        }
        else if ((Nullable.GetUnderlyingType(type) ?? type).IsEnum)
        {
            // A key that may be null says so itself, and with null here too, null would fit both of its "oneOf".
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. schema.Enum!.Where(word => word is not null)]);
        }
        else if (type == typeof(StudyPlacement))
        {
            ((OpenApiSchema)schema.Properties!["islands"]).Items = Of(JsonSchemaType.String | JsonSchemaType.Null);
        }
        else if (type == typeof(IReadOnlyList<HistoryPoint>))
        {
            schema.Items = Pair(JsonSchemaType.Array, "The evaluations so far, and the best feasible value.");
        }
        else if (type == typeof(IReadOnlyDictionary<string, IReadOnlyList<double>?>))
        {
            schema.AdditionalProperties =
                Pair(JsonSchemaType.Array | JsonSchemaType.Null, "The ends of a 95% confidence interval.");
        }
    }

    private static OpenApiSchema Pair(JsonSchemaType type, string description) =>
        new() { Description = description, Type = type, Items = Of(JsonSchemaType.Number), MinItems = 2, MaxItems = 2 };

    /// <summary>A view writes null for a number that is not finite.</summary>
    private static void AllowGaps(OpenApiSchema schema, Type type)
    {
        if (type == typeof(double))
        {
            schema.Type |= JsonSchemaType.Null;
        }
        else if (type == typeof(double[]))
        {
            schema.Items = Of(JsonSchemaType.Number | JsonSchemaType.Null);
        }
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "ChaosOpt",
            Version = "1",
            Description = "Submit, monitor and control studies and experiments, and evaluate trials.",
        };

        // The address that the silo sees may not be the one that its caller does.
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(Bearer, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = Bearer,
            Description = "Needed where the silo has a token, as it must beyond loopback.",
        });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] }];

        // As StudyState.ToJson writes it: the result's keys, and then its own.
        IDictionary<string, IOpenApiSchema> schemas = document.Components!.Schemas!;
        var state = (OpenApiSchema)schemas[nameof(StudyState)];
        IOpenApiSchema result = schemas[nameof(StudyResult)];
        state.Required = result.Required;
        state.Properties = result.Properties!
            .Concat(state.Properties!.Where(own => own.Key is not ("id" or "result" or "hasEnded" or "timeLimit")))
            .Append(new("timeLimitSeconds", Of(JsonSchemaType.Number | JsonSchemaType.Null)))
            .ToDictionary();

        // A view holds that JSON ready-made.
        schemas[nameof(StudyView)].Properties!["state"] = new OpenApiSchemaReference(nameof(StudyState), document);
        schemas.Remove(nameof(JsonElement));
    }

    private static OpenApiSchema Of(JsonSchemaType type, string? description = null) =>
        new() { Type = type, Description = description };

    private static Dictionary<string, OpenApiMediaType> Content(params (string Type, IOpenApiSchema Schema)[] forms) =>
        forms.ToDictionary(form => form.Type, form => new OpenApiMediaType { Schema = form.Schema });

    private static OpenApiRequestBody Body(params (string, IOpenApiSchema)[] forms) =>
        new() { Required = true, Content = Content(forms) };

    private static void AddParameter(
        OpenApiOperation operation, ParameterLocation place, string name, OpenApiSchema schema, string description) =>
        (operation.Parameters ??= []).Add(
            new OpenApiParameter { In = place, Name = name, Schema = schema, Description = description });
}
