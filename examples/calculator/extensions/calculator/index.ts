import { component } from 'mortise';
import {
  HTTPMethod,
  OutputTransformer,
  PermitAll,
  QueryTemplate,
  Response,
  StringOutputTransformer,
  URIParam,
  URITemplate,
  WebApplicationException,
} from 'mortise/addons/rest';

/** The parameters are bigints, so only whole numbers get this far, and no result is rounded or overflows. */
@component('org.exoplatform.services.rest.example.Calculator')
@URITemplate('/calculator/{item1}/{item2}/')
@OutputTransformer(StringOutputTransformer)
@PermitAll
export class Calculator {
  @HTTPMethod('GET')
  @QueryTemplate('operation=add')
  add(@URIParam('item1') a: bigint, @URIParam('item2') b: bigint): Response {
    return answer(`${a} + ${b} = ${a + b}`);
  }

  @HTTPMethod('GET')
  @QueryTemplate('operation=subtract')
  subtract(@URIParam('item1') a: bigint, @URIParam('item2') b: bigint): Response {
    return answer(`${a} - ${b} = ${a - b}`);
  }

  @HTTPMethod('GET')
  @QueryTemplate('operation=multiply')
  multiply(@URIParam('item1') a: bigint, @URIParam('item2') b: bigint): Response {
    return answer(`${a} * ${b} = ${a * b}`);
  }

  @HTTPMethod('GET')
  @QueryTemplate('operation=divide')
  divide(@URIParam('item1') a: bigint, @URIParam('item2') b: bigint): Response {
    if (b === 0n) throw new WebApplicationException(400, 'Cannot divide by zero.', { code: 'division-by-zero' });
    return answer(`${a} / ${b} = ${a / b}`);
  }
}

function answer(text: string): Response {
  return Response.Builder.ok(text, 'text/plain').build();
}
